using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Text;

/// <summary>Writes a new CSV or TSV file in UTF-8.</summary>
internal sealed class TextTableWriter(Sink sink, OutputFormat format, IReadOnlyList<Column> columns) : TableWriter
{
    private readonly Dialect dialect = new(format.Format == DelimitedFormat.Csv ? Dialect.Comma : Dialect.Tab);

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public bool GuardFormulas { get; init; }

    public override void Write(Flow<Batch> batches, Workers workers) =>
        new TextEncoder(sink, format.Compression, format.Level) { Part = format.Part }.Write(
            ByteBuffer.Filled(1024, WriteHeader),
            batches.Then("format", Format),
            workers
        );

    private ByteBuffer Format(Batch rows)
    {
        using Batch batch = rows;
        using var buffer = new ByteBuffer();
        return ByteBuffer.Filled(
            batch.Rows * columns.Count * 12,
            output =>
            {
                for (int row = 0; row < batch.Rows; row++)
                {
                    for (int c = 0; c < columns.Count; c++)
                    {
                        WriteCell(batch, row, batch.Columns[c], buffer, output);
                        output.WriteByte(c + 1 < columns.Count ? dialect.Separator : (byte)'\n');
                    }
                }
            }
        );
    }

    private void WriteCell(Batch batch, int row, Cells cells, ByteBuffer buffer, ByteBuffer output)
    {
        CellSpan span = cells.Span;
        Column column = cells.Column;
        if (span.IsNull(row))
        {
            // In a column of text, NA would be a word.
            if (column.Kind is not (Kind.Text or Kind.Binary))
                output.Write("NA"u8);
        }
        else if (column.Kind is not (Kind.Text or Kind.Binary))
        {
            CellText.Write(column, span[row], output);
        }
        else if (
            column.IsTyped
            && (span[row].Contains((byte)0) || !System.Text.Unicode.Utf8.IsValid(span[row]))
        )
        {
            throw Fault.BadData(
                $"{batch.Locate(row)}, column {Wording.Quote(column.Name)}: text cannot hold its binary values. "
                    + "Write a .parquet output."
            );
        }
        else
        {
            WriteText(span[row], column, buffer, output);
        }
    }

    private void WriteText(ReadOnlySpan<byte> text, Column column, ByteBuffer buffer, ByteBuffer output)
    {
        bool pointed =
            column.DecimalComma && text.Contains(Dialect.Comma) && NumberText.TryParse(text, DecimalMark.Comma, out _);
        if (pointed || (GuardFormulas && IsFormula(text)))
        {
            buffer.Count = 0;
            if (!pointed)
                buffer.WriteByte((byte)'\'');
            buffer.Write(text);
            if (pointed)
                buffer.Written.Replace(Dialect.Comma, (byte)'.');
            text = buffer.Written;
        }
        dialect.Write(text, output);
    }

    /// <summary>A negative number, or the sign of a strand, is none.</summary>
    private static bool IsFormula(ReadOnlySpan<byte> text) =>
        text is [Dialect.Tab or (byte)'\r' or (byte)'\n', ..]
        || text.TrimStart((byte)' ') switch
        {
            [(byte)'=' or (byte)'@', ..] => true,
            [(byte)'+' or (byte)'-', _, ..] signed => !(
                NumberText.TryParse(signed, DecimalMark.Point, out double number) && !double.IsNaN(number)
            ),
            _ => false,
        };

    private void WriteHeader(ByteBuffer line)
    {
        using var buffer = new ByteBuffer();
        for (int c = 0; c < columns.Count; c++)
        {
            if (columns[c].Name.Length > 0)
                WriteText(Encoding.UTF8.GetBytes(columns[c].Name), Column.Text(""), buffer, line);
            line.WriteByte(c + 1 < columns.Count ? dialect.Separator : (byte)'\n');
        }
    }
}
