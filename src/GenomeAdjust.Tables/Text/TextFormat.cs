using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Text;

/// <summary>Delimited text in any dialect. An output of this name keeps that of its input.</summary>
internal sealed class TextFormat() : Format(".txt")
{
    public static TextFormat Instance { get; } = new();

    public override Table Open(FileStart start, ReadSettings settings) =>
        new TextTable(start.File, start.Text, settings);

    public override Appender? AppenderFor(Table table, OutputFormat output) =>
        table is TextTable own
        && (output.IsAsInput || (output.Format is DelimitedFormat asked && asked.Suits(own.Layout.Dialect)))
            ? new((added, sink, copy, workers) => new TextAppender(own, added, output, copy).Write(sink, workers))
            {
                LeastBytes = output.IsUnstated ? own.File.Length : 0,
            }
            : null;
}

/// <summary>Text with a certain separator, as the name of an output asks for it.</summary>
/// <param name="separators">The one that is written, and others that a table may keep under this name.</param>
/// <param name="extensions">Those that ask for it.</param>
internal sealed class DelimitedFormat(byte[] separators, params string[] extensions) : WritableFormat(extensions)
{
    public static DelimitedFormat Csv { get; } = new([Dialect.Comma, Dialect.Semicolon], ".csv");

    public static DelimitedFormat Tsv { get; } = new([Dialect.Tab], ".tsv", ".tab");

    public bool Suits(Dialect dialect) =>
        dialect.Separator == Dialect.SingleColumn || separators.Contains(dialect.Separator);

    public override TableWriter Writer(
        Sink sink,
        OutputFormat output,
        IReadOnlyList<Column> columns,
        string? provenance
    ) =>
        provenance is null
            ? new TextTableWriter(sink, output, TableWriter.Distinct(columns)) { GuardFormulas = this == Csv }
            : new TextTableWriter(sink, output, columns);
}
