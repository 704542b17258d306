using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text.Layouts;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// A chunk with the places of its rows. The batch has no columns yet, and owns the chunk and the index.
/// </summary>
internal sealed record IndexedLines(Batch Batch, TextChunk Chunk, LineIndex Index) : IDisposable
{
    public void Dispose() => Batch.Dispose();
}

/// <summary>A delimited text file, read in chunks of whole lines that any thread can split.</summary>
internal class TextTable : Table
{
    private readonly TextStart start;
    private readonly ReadSettings settings;
    private readonly Column[] columns;
    private readonly TextPieces pieces;

    public TextTable(Source file, TextStart start, ReadSettings settings)
        : base(file)
    {
        this.start = start;
        this.settings = settings;
        pieces = new TextPieces(file, start.Compression, start.WideEncoding);
        columns =
        [
            .. Layout.Names.Select(
                (name, place) =>
                    Column.Text(name) with
                    {
                        DecimalComma = Layout.Dialect.DecimalComma && !Layout.ListColumns.Contains(place),
                        StatedMark = settings.Layout.Mark,
                    }
            ),
        ];
        foreach (Warning doubt in Layout.Doubts)
            settings.Warn(doubt with { Text = $"{file.Name}: {doubt.Text}" });
    }

    public TextLayout Layout => start.Layout;

    /// <summary>The bytes before the first row.</summary>
    public byte[] Head => start.Head;

    public Encoding? WideEncoding => start.WideEncoding;

    /// <summary>That of the names in <see cref="Head"/>.</summary>
    public Encoding HeaderEncoding => EncodingOf(Head.AsSpan(Layout.Header?.Start ?? 0));

    public override Format Format => TextFormat.Instance;

    public override bool IsReadByLines => true;

    public override IReadOnlyList<Column> Columns => columns;

    public override IReadOnlyList<string> Titles => Layout.Titles;

    public override long ExpectedRows => start.ExpectedRows;

    public override bool IsOneStream => pieces.IsOneStream;

    public override long StreamBytes => pieces.StreamBytes;

    public override long CompressedText => IsCheapToRead ? 0 : start.ExpectedBytes;

    public override string Description =>
        string.Join(
            ", ",
            new[]
            {
                KindInWords,
                start.Compression == TextCodec.None ? null : start.Compression.ToString().ToLowerInvariant(),
                WideEncoding?.WebName,
                Layout.Header is null ? "no header"
                : Layout.HasRowNames ? "row names without a header"
                : null,
            }.OfType<string>()
        );

    protected virtual string KindInWords => $"text, {Layout.Dialect.Description}";

    private bool IsCheapToRead => pieces.IsPlain && !File.IsDistant;

    public Encoding EncodingOf(ReadOnlySpan<byte> text) => FileKinds.EncodingOf(text, settings.LegacyEncoding);

    /// <summary>Where the names are only numbers, V1, V2 and so on find the columns by their places too.</summary>
    public override int? Find(string name) =>
        base.Find(name)
        ?? (
            Names.Skip(1).All(SampleLine.IsNumber) && SampleLine.IsNumber(Names[^1])
                ? Enumerable
                    .Range(0, Names.Count)
                    .Cast<int?>()
                    .FirstOrDefault(place => SameName(TextLayout.NameOfPlace(place!.Value), name))
                : null
        );

    public override Flow<Batch> Read(IReadOnlyList<int> wanted, Func<long, long, bool>? needed = null) =>
        Rows(IndexDepth.Fields).Then("parse", rows => Fields(rows, wanted));

    public override Flow<Batch> ReadFirst(IReadOnlyList<int> wanted)
    {
        Flow<TextPiece> text = Text();
        return Rows(IsCheapToRead ? text : settings.Kept?.Keep(File, text) ?? text, IndexDepth.Fields)
            .Then("parse", rows => Fields(rows, wanted));
    }

    public override Batch ReadAside(ByteBuffer rows, IReadOnlyList<int> wanted, Func<int, string> locate) =>
        Fields(Split(new TextChunk(rows, .., 0, Task.FromResult(0L)), IndexDepth.Fields, locate), wanted);

    protected internal override Batch ReadAgain(Batch batch, int[] rows, IReadOnlyList<int> wanted) =>
        Quietly()
            .ReadAside(ByteBuffer.Filled(128 * rows.Length, lines => batch.SetAside!(rows, lines)), wanted, line =>
                batch.Locate(rows[line])
            );

    public Flow<IndexedLines> Rows(IndexDepth depth) => Rows(settings.Kept?.Replay(File) ?? Text(), depth);

    /// <summary>A cut must lie past the head, which its compression cannot make twice as long.</summary>
    public override Cut? CutAfter(double share) =>
        start.Compression == TextCodec.Bgzf && !IsOneStream && share * File.Length > 2L * Head.Length
            ? BgzfCuts.After(File, (long)(share * File.Length))
            : null;

    private Flow<TextPiece> Text() => Part.IsWhole ? pieces.Read() : pieces.Read(Part);

    private Flow<IndexedLines> Rows(Flow<TextPiece> text, IndexDepth depth) =>
        text.Regroup("cut lines", () =>
                new LineCutter(Part.Start?.TextBytes ?? Head.Length, Part.Start?.Position ?? 0, WholeLines)
            )
            .Then("parse", chunk => Split(chunk, depth));

    private Batch Fields(IndexedLines rows, IReadOnlyList<int> wanted)
    {
        var read = new Dictionary<int, Cells>();
        return rows.Batch.With(wanted.Select(column => Field(column, read, rows.Batch, rows.Chunk, rows.Index)));
    }

    private IndexedLines Split(TextChunk chunk, IndexDepth depth, Func<int, string>? locate = null)
    {
        int count = 0;
        LineIndex? index = null;
        try
        {
            index = new LineIndex(chunk.Text, Layout.Dialect, depth);
            ReadOnlySpan<byte> text = chunk.Text.Span;

            // A crash can leave a stretch of zeros where rows were, and the halves around it may look like one row.
            if (depth == IndexDepth.Fields && !index.IsPlain && text.IndexOf((byte)0) is >= 0 and var zero)
                throw new TextFault(zero, FileKinds.HoldsZeros);
            Span<Line> lines = index.Lines;
            int fields = Layout.Fields;
            byte separator = Layout.Dialect.Separator;
            long footer = start.FooterStart - chunk.Offset;
            foreach (Line line in lines)
            {
                if (line.Start >= footer)
                    break;
                if (index.SpansLines)
                    RefuseSwallowedRows(chunk.Text[line.Start..(line.End + 1)], line.Start);
                byte first = text[line.Start + (text[line.Start] == Dialect.Quote ? 1 : 0)];
                bool usual = line.Fields == fields && first > '#' && first != separator && !Layout.RowsEndInSeparator;
                if (usual || IsRow(text[line.Start..line.End], line))
                    lines[count++] = line;
            }
            index.Keep(count);
            var batch = new Batch(chunk.Number(count), count)
            {
                FileBytes = chunk.FileBytes,
                Locate = locate ?? (row => Locate(chunk.Offset + index.Lines[row].Start)),
                SetAside = index.CopyLines,
            };
            batch.Own(chunk);
            return new IndexedLines(batch, chunk, batch.Own(index));
        }
        catch (TextFault fault)
        {
            index?.Dispose();
            chunk.Dispose();
            throw File.Bad(Locate(chunk.Offset + fault.Position), fault.Message);
        }
        finally
        {
            // Later chunks wait for this count, also where this one failed.
            chunk.Number(count);
        }
    }

    protected virtual Cells Field(int column, Dictionary<int, Cells> read, Batch batch, TextChunk chunk, LineIndex rows)
    {
        if (read.TryGetValue(column, out Cells? cells))
            return cells;
        Scratch<Extent> extents = batch.Allocate<Extent>();
        if (column < Layout.Fields)
            rows.Fields(column, rows.Lines, extents.Span);
        else
            extents.Span.Fill(Extent.Null);
        settings.Missing.ClearWords(chunk.Text.Span, extents.Span);
        cells = new Cells(Columns[column], chunk.Text, extents.Memory);
        return read[column] = rows.IsPlain || chunk.IsAscii ? cells : AsUtf8(cells, batch);
    }

    private Cells AsUtf8(Cells cells, Batch batch)
    {
        CellSpan span = cells.Span;
        int row = 0;
        while (
            row < cells.Count
            && (
                settings.LegacyEncoding is null ? System.Text.Unicode.Utf8.IsValid(span[row]) : Ascii.IsValid(span[row])
            )
        )
            row++;
        if (row == cells.Count)
            return cells;
        if (settings.LegacyEncoding is null && !IsQuiet)
            settings.Warn(
                new Warning(
                    Concern.LegacyEncoding,
                    $"{File.Name} is not UTF-8. Text that is taken from it is read as Windows-1252; "
                        + $"name another code page with {Setting.Encoding}."
                )
            );
        CellBuilder converted = batch.Build(cells.Column);
        for (row = 0; row < cells.Count; row++)
            converted.Add(span.IsNull(row) ? null : FileKinds.Decode(span[row], settings.LegacyEncoding));
        return converted.Cells;
    }

    /// <summary>Two stray quotes make one sound row of all the rows between them.</summary>
    private void RefuseSwallowedRows(Memory<byte> row, int position)
    {
        if (!row.Span[..^1].ContainsAny((byte)'\n', (byte)'\r'))
            return;
        using var unquoted = new LineIndex(row, Layout.Dialect with { HasQuotes = false }, IndexDepth.Lines);
        foreach (Line line in unquoted.Lines)
        {
            if (line.Fields != Layout.Fields)
                return;
        }
        throw new TextFault(
            position,
            $"a quote joins {unquoted.Count} lines, each of which looks like a row. "
                + "Remove the stray quotes, or the line breaks."
        );
    }

    /// <summary>False for an empty line or a comment.</summary>
    private bool IsRow(ReadOnlySpan<byte> text, Line line)
    {
        if (NoRows.IsEmpty(text, Layout.Dialect) || NoRows.IsAnnotation(text))
            return false;
        if (
            text is [(byte)'#', (byte)'#' or (byte)' ', ..]
            && (line.Fields != Layout.Fields || Layout.Dialect.Separator is Dialect.Blanks or Dialect.SingleColumn)
        )
            return false;
        if (
            line.Fields == Layout.Fields
            && (!Layout.RowsEndInSeparator || text.TrimEnd((byte)' ')[^1] == Layout.Dialect.Separator)
        )
            return true;
        if ((text[0] == '#' && line.Fields == 1) || NoRows.IsTrack(text))
            return false;
        throw new TextFault(
            line.Start,
            $"it has {Wording.Count(line.Fields, "field")} where the table has "
                + $"{Layout.Names.Length - Layout.AbsentColumns}: "
                + $"{Wording.Quote(text)}. "
                + "The file is cut short or damaged, or a value holds the separator without quotes."
                + (line.Fields == 1 ? " If the line is a note, start it with '# '." : "")
        );
    }

    private int WholeLines(ReadOnlySpan<byte> text, long offset)
    {
        try
        {
            int whole = QuotedFields.WholeLines(text, Layout.Dialect);
            if (whole > 0)
                return whole;
            if (text.Length > Limits.LineBytes)
                throw new TextFault(
                    0,
                    $"the line is longer than the limit of {Wording.Size(Limits.LineBytes)}, or a quote in it is not "
                        + "closed."
                );
            settings.Reserve(6L * text.Length, $"a line of {File.Name}");
            return 0;
        }
        catch (TextFault fault)
        {
            throw File.Bad(Locate(offset + fault.Position), fault.Message);
        }
    }

    private string Locate(long offset) =>
        TextStart.Locate(File, start.Compression, WideEncoding, offset + pieces.TextBefore(Part.Start?.Position ?? 0));
}
