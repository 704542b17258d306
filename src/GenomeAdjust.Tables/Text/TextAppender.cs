using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// Adds fields to the end of each row, in the file's own dialect. Every byte of the input stays as it was.
/// </summary>
internal class TextAppender(
    TextTable table,
    IReadOnlyList<AddedColumn> added,
    OutputFormat format,
    CopySettings settings
)
{
    private readonly Dialect dialect =
        table.Layout.Dialect.Separator != Dialect.SingleColumn
            ? table.Layout.Dialect
            : table.Layout.Dialect with
            {
                Separator =
                    format.Format != DelimitedFormat.Csv ? Dialect.Tab
                    : table.Layout.Dialect.DecimalComma ? Dialect.Semicolon
                    : Dialect.Comma,
            };

    /// <summary>
    /// Where tabs stand among the blanks, a tab is added, so that readers of either kind find the field.
    /// </summary>
    private byte Separator =>
        dialect.Separator == Dialect.Blanks
        && table.Head.AsSpan(table.Layout.Header?.Start ?? table.Head.Length).Contains(Dialect.Tab)
            ? Dialect.Tab
            : dialect.Separator;

    protected virtual IndexDepth Depth => IndexDepth.Lines;

    protected virtual string MissingText =>
        settings.MissingText is { } text && (text.Length > 0 || dialect.Separator != Dialect.Blanks) ? text : "NA";

    /// <summary>Text has no end that needs a note.</summary>
    public byte[] Write(Sink sink, Workers workers)
    {
        new TextEncoder(sink, format.Compression, format.Level, table.WideEncoding) { Part = format.Part }.Write(
            ByteBuffer.Filled(table.Head.Length, WriteHead),
            table.Rows(Depth).Then("format", Extend),
            workers
        );
        return [];
    }

    protected virtual void WriteHead(ByteBuffer output)
    {
        output.Write(table.Head);
        if (table.Layout.Header is not { } header)
            return;
        bool padded = IsPadded(table.Head);
        bool quoted = table.Head.AsSpan(header.Start).TrimEnd((byte)' ')[^1] == Dialect.Quote;
        IEnumerable<string> names = table
            .Names.TakeLast(table.Layout.UnnamedColumns)
            .Concat(added.Select(column => column.Column.Name));
        Encoding encoding = table.HeaderEncoding;
        foreach ((int index, string name) in names.Index())
        {
            if (index > 0 || !(padded || table.Layout.HeaderEndsInSeparator))
                output.WriteByte(Separator);
            if (quoted)
                Dialect.WriteQuoted(ResultText.Encoded(name, encoding), output);
            else
                dialect.Write(ResultText.Encoded(name, encoding), output);
        }
        if (padded)
            output.WriteByte(Separator);
    }

    /// <summary>Returns how much of the text has been written.</summary>
    protected virtual int WriteRows(
        ReadOnlySpan<byte> text,
        LineIndex rows,
        Cells[] results,
        ResultText[] writers,
        ByteBuffer output
    )
    {
        int copied = 0;
        ReadOnlySpan<Line> lines = rows.Lines;
        CellSpan first = results[0].Span;
        byte separator = Separator;
        byte[] absentFields = Encoding.UTF8.GetBytes(
            string.Concat(Enumerable.Repeat(MissingText + (char)separator, table.Layout.AbsentColumns))
        );
        for (int row = 0; row < lines.Length; row++)
        {
            ReadOnlySpan<byte> line = text[copied..(copied = lines[row].End)];
            output.Write(line);
            bool padded = table.Layout.RowsEndInSeparator || IsPadded(line);
            for (int c = 0; c < writers.Length; c++)
            {
                if (c > 0 || !padded)
                    output.WriteByte(separator);
                if (c == 0 && absentFields.Length > 0)
                    output.Write(absentFields);
                writers[c].Write(c == 0 ? first : results[c].Span, row, output);
            }
            if (padded)
                output.WriteByte(separator);
        }
        return copied;
    }

    /// <summary>PLINK ends a line with a blank. The new fields then end in one too.</summary>
    private bool IsPadded(ReadOnlySpan<byte> line) =>
        dialect.Separator == Dialect.Blanks && dialect.IsPadding(line[^1]);

    private ByteBuffer Extend(IndexedLines rows)
    {
        using Batch batch = rows.Batch;
        Cells[] results = [.. added.Select(column => column.Make(batch))];
        Encoding encoding = Array.Exists(results, cells => cells.Column.Kind == Kind.Text)
            ? table.EncodingOf(rows.Chunk.Text.Span)
            : Encoding.UTF8;
        ResultText[] writers =
        [
            .. results.Select(cells => new ResultText(cells.Column, dialect, MissingText, encoding)),
        ];
        ReadOnlySpan<byte> text = rows.Chunk.Text.Span[..^rows.Chunk.SuppliedBytes];
        var output = new ByteBuffer(text.Length + batch.Rows * added.Count * 24 + CellText.LongestNumber);
        int copied = WriteRows(text, rows.Index, results, writers, output);
        output.Write(text[copied..]);
        settings.Written(batch.Rows);
        return output;
    }
}
