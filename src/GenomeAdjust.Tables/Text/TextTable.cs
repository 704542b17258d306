using System.Text;
using GenomeAdjust.Memory;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Text.Layouts;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>A delimited text file, read in chunks of whole lines that any thread can split.</summary>
internal class TextTable : Table
{
    private const int ChunkBytes = 1 << 20;
    private readonly TextStart start;
    private readonly ReadSettings settings;
    private readonly Column[] columns;

    protected TextTable(InputFile file, TextStart start, ReadSettings settings)
        : base(file)
    {
        (this.start, this.settings) = (start, settings);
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

    public override IReadOnlyList<Column> Columns => columns;

    public override long ExpectedRows => start.ExpectedRows;

    public override string Description =>
        string.Join(
            ", ",
            new[]
            {
                this is VcfTable ? "GWAS-VCF" : $"text, {Layout.Dialect.Description}",
                start.Compression == Compression.None ? null : start.Compression.ToString().ToLowerInvariant(),
                WideEncoding?.WebName,
                Layout.Header is null ? "no header"
                : Layout.HasRowNames ? "row names without a header"
                : null,
            }.OfType<string>()
        );

    public static new TextTable Open(InputFile file, ReadSettings settings) =>
        TextStart.Read(file, settings) is var start && VcfTable.IsVcf(start.Head)
            ? new VcfTable(file, start, settings)
            : new TextTable(file, start, settings);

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

    public override IEnumerable<Func<Batch>> Read(IReadOnlyList<int> wanted, Func<long, long, bool>? needed = null) =>
        Chunks()
            .Select(chunk =>
                (Func<Batch>)(
                    () =>
                    {
                        (Batch batch, LineIndex rows) = Split(chunk, findFields: true);
                        var read = new Dictionary<int, Cells>();
                        batch.Columns.AddRange(wanted.Select(column => Field(column, read, batch, chunk, rows)));
                        return batch;
                    }
                )
            );

    public IEnumerable<TextChunk> Chunks()
    {
        using var stream = new TextStream(File, start.Compression, WideEncoding);
        stream.Read(new byte[Head.Length]);
        (long offset, long filePosition, Task<long> rowsBefore) = (Head.Length, 0, Task.FromResult(0L));
        int size = (int)
            Math.Min(
                ChunkBytes,
                start.Compression == Compression.None && WideEncoding is null ? File.Length + 2 : ChunkBytes
            );
        var bytes = new ByteBuffer(size);
        try
        {
            for (bool ended = false; !ended;)
            {
                int wanted = Math.Max(size - bytes.Count - 1, bytes.Count);
                int read = stream.Read(bytes.GetSpan(wanted + 1)[..wanted]);
                bytes.Advance(read);
                ended = read < wanted;
                bool supplied = ended && bytes.Written is [.., not ((byte)'\n' or (byte)'\r')];
                if (supplied)
                    bytes.WriteByte((byte)'\n');
                int whole = ended ? bytes.Count : WholeLines(bytes.Written, offset);
                if (whole == 0)
                    continue;

                var rest = new ByteBuffer(ended ? 0 : size);
                rest.Write(bytes.Written[whole..]);
                bytes.Count = whole;
                var chunk = new TextChunk(bytes, offset, rowsBefore)
                {
                    FileBytes = stream.FilePosition - filePosition,
                    LineEndSupplied = supplied,
                };
                (bytes, offset, filePosition, rowsBefore) = (rest, offset + whole, stream.FilePosition, chunk.End);
                yield return chunk;
            }
        }
        finally
        {
            bytes.Dispose();
        }
    }

    /// <summary>Finds the rows of a chunk. The batch has no columns yet, and owns the chunk and the index.</summary>
    public (Batch Batch, LineIndex Rows) Split(TextChunk chunk, bool findFields)
    {
        int count = 0;
        try
        {
            // A crash can leave a stretch of zeros where rows were, and the halves around it may look like one row.
            if (findFields && chunk.Bytes.Written.IndexOf((byte)0) is >= 0 and var zero)
                throw new TextFault(zero, FileKinds.HoldsZeros);
            var index = new LineIndex(chunk.Bytes.Memory, Layout.Dialect, findFields);
            ReadOnlySpan<byte> text = chunk.Bytes.Written;
            Span<Line> lines = index.Lines;
            (int fields, byte separator) = (Layout.Fields, Layout.Dialect.Separator);
            foreach (Line line in lines)
            {
                if (index.SpansLines)
                    RefuseSwallowedRows(chunk.Bytes.Memory[line.Start..(line.End + 1)], line.Start);
                bool usual =
                    line.Fields == fields
                    && text[line.Start] > '#'
                    && text[line.Start] != separator
                    && !Layout.RowsEndInSeparator;
                if (usual || IsRow(text[line.Start..line.End], line))
                    lines[count++] = line;
            }
            index.Keep(count);
            var batch = new Batch(chunk.Number(count), count)
            {
                FileBytes = chunk.FileBytes,
                Locate = row => Locate(chunk.Offset + index.Lines[row].Start),
            };
            batch.Own(chunk);
            return (batch, batch.Own(index));
        }
        catch (TextFault fault)
        {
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
        settings.Missing.ClearWords(chunk.Bytes.Written, extents.Span);
        cells = new Cells(Columns[column], chunk.Bytes.Memory, extents.Memory);
        return read[column] = chunk.IsAscii ? cells : AsUtf8(cells, batch);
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
        if (settings.LegacyEncoding is null)
            settings.Warn(
                new Warning(
                    "text that is not UTF-8",
                    $"{File.Name} is not UTF-8. Text that is taken from it is read as Windows-1252; "
                        + "name another code page with --encoding."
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
        using var unquoted = new LineIndex(row, Layout.Dialect with { HasQuotes = false }, findFields: false);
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

    private string Locate(long offset) => TextStart.Locate(File, start.Compression, WideEncoding, offset);
}
