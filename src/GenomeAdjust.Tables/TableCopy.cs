using GenomeAdjust.Ranges;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Parquet;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables;

/// <summary>What a copy needs beside its columns.</summary>
/// <param name="Provenance">
/// JSON that records how the columns were made, for the formats that have a place for it.
/// </param>
/// <param name="Types">The types of text columns, for a copy to Parquet.</param>
/// <param name="MissingText">How the input spells a missing p-value.</param>
internal sealed record CopySettings(string Provenance, TextTypes Types, string? MissingText)
{
    public Action<long> Written { get; init; } = _ => { };

    public Action<Warning> Warn { get; init; } = _ => { };
}

/// <summary>Writes a table again with columns added, by the way that touches its own columns least.</summary>
internal static class TableCopy
{
    public static bool KeepsParquet(Table table, OutputFormat format) =>
        table is ParquetTable
        && format is { Layout: TableLayout.Parquet or TableLayout.AsInput, Compression: Compression.None };

    /// <summary>Refuses what cannot be written, before the long work.</summary>
    public static void Check(Table table, OutputFormat format, IEnumerable<(string Source, string Name)> added)
    {
        foreach ((string source, string name) in added)
        {
            if (table is VcfTable vcf && format.Layout == TableLayout.AsInput)
                VcfAppender.Place(vcf, source, name);

            // Spark and DuckDB ignore letter case in names.
            if (
                table.Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is
                { } taken
            )
                throw JobException.Usage(
                    $"{table.File.Name} already has a column {Wording.Quote(taken.Name)}. "
                        + "Give the new columns another stem with --prefix."
                );
        }
        string[] nested = [.. table.Columns.Where(column => column.Kind == Kind.Nested).Select(column => column.Name)];
        if (nested.Length > 0 && !KeepsParquet(table, format))
            throw table.File.Bad(
                "",
                $"text cannot hold the lists, maps or structs in {Wording.List(nested)}. Write a .parquet output."
            );
    }

    public static void Write(
        Table table,
        OutputFormat format,
        IReadOnlyList<AddedColumn> added,
        OutputSink sink,
        CopySettings settings,
        Workers workers
    )
    {
        IEnumerable<Step> steps = table switch
        {
            ParquetTable parquet when KeepsParquet(table, format) => new ParquetAppender(
                parquet,
                added,
                sink,
                settings
            ).Steps(workers.Cancellation),
            VcfTable vcf when format.Layout == TableLayout.AsInput => new VcfAppender(
                vcf,
                added,
                format,
                settings
            ).Steps(sink),
            TextTable text
            and not (VcfTable or Workbooks.WorkbookTable) when text.Layout.Dialect.Suits(format.Layout) =>
                new TextAppender(text, added, format, settings).Steps(sink),
            _ => Convert(table, format, added, sink, settings),
        };
        OrderedWork.Run(workers, steps);
        table.File.CheckUnchanged();
    }

    private static IEnumerable<Step> Convert(
        Table table,
        OutputFormat format,
        IReadOnlyList<AddedColumn> added,
        OutputSink sink,
        CopySettings settings
    )
    {
        bool typed = format.Layout == TableLayout.Parquet;
        Column[] columns =
        [
            .. table.Columns.Select(column => typed ? settings.Types.Of(column) : column),
            .. added.Select(a => a.Column),
        ];
        TableWriter writer = typed
            ? new ParquetTableWriter(sink, columns, settings.Provenance)
            : new TextTableWriter(sink, format, columns);
        foreach (Func<Batch> load in table.Read([.. Enumerable.Range(0, table.Columns.Count)]))
        {
            yield return () =>
            {
                using Batch batch = load();
                for (int c = 0; typed && c < table.Columns.Count; c++)
                    batch.Columns[c] = TextTypes.Convert(batch, batch.Columns[c], columns[c]);
                batch.Columns.AddRange([.. added.Select(column => column.Make(batch))]);
                settings.Written(batch.Rows);
                return writer.Encode(batch);
            };
        }
        yield return OrderedWork.InOrder(writer.Finish);
    }
}
