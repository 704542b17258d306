using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>The first lines of a file that hold anything, as one separator splits them.</summary>
internal sealed class SplitSample
{
    private const int MostLines = 500;
    private const int MostFields = 100_000;

    /// <param name="sample">Whole lines from the start of the file.</param>
    /// <param name="start">Where the first line that may belong to the table starts.</param>
    /// <param name="dialect">The separator to try.</param>
    /// <param name="settings">Gives the code page and the words for a missing value.</param>
    public SplitSample(ReadOnlySpan<byte> sample, int start, Dialect dialect, ReadSettings settings)
    {
        Dialect = dialect;
        byte[] text = sample[start..].ToArray();
        using LineIndex index = Index(text, dialect);
        int fields = 0;
        foreach (Line line in index.Lines)
        {
            if (Lines.Count == MostLines || (Lines.Count > 8 && fields > MostFields))
                break;
            if (line.Fields > Limits.Columns)
                throw new TextFault(start + line.Start, $"it has more fields than the limit of {Limits.Columns}.");
            ReadOnlySpan<byte> bytes = text.AsSpan(line.Start..line.End);
            if (NoRows.IsEmpty(bytes, dialect) || NoRows.IsAnnotation(bytes) || NoRows.IsTrack(bytes))
                continue;
            Lines.Add(Split(text, index, line, settings) with { Place = new(start + line.Start, bytes.Length) });
            fields += line.Fields;
        }

        SampleLine[] rows = [.. Lines.Where(line => line.IsRow)];
        Width = rows is []
            ? Lines.LastOrDefault()?.Width ?? 0
            : rows.CountBy(line => line.Width).MaxBy(count => (count.Value, count.Key)).Key;
    }

    public Dialect Dialect { get; }

    public List<SampleLine> Lines { get; } = [];

    /// <summary>The number of fields that most rows have.</summary>
    public int Width { get; }

    /// <summary>The lines from one on that are no comments.</summary>
    public SampleLine[] RowsFrom(int first) => [.. Lines.Skip(first).Where(line => !line.IsComment)];

    private static SampleLine Split(byte[] text, LineIndex index, Line line, ReadSettings settings)
    {
        Span<Extent> extent = stackalloc Extent[1];
        string[] values = new string[line.Fields];
        bool startsQuoted = text[line.Start] == Dialect.Quote;
        bool hasBareNumber = false;
        bool hasQuotes = text.AsSpan(line.Start..line.End).Contains(Dialect.Quote);
        for (int field = 0; field < values.Length; field++)
        {
            index.Fields(field, [line], extent);
            ReadOnlySpan<byte> bytes = text.AsSpan(extent[0].Start, Math.Max(0, extent[0].Length));
            values[field] = settings.Missing.IsWord(bytes)
                ? "NA"
                : FileKinds.Decode(bytes, settings.LegacyEncoding).Trim();
            hasBareNumber |= hasQuotes && SampleLine.IsNumber(values[field]) && text[extent[0].End] != Dialect.Quote;
        }
        return new SampleLine(default, values)
        {
            IsComment = text[line.Start] == '#',
            QuotesOnlyText = startsQuoted && hasBareNumber,
            QuotesItsNumbers = values.Any(SampleLine.IsNumber) ? hasQuotes && !hasBareNumber : null,
        };
    }

    /// <summary>
    /// A stray quote in a title must not hide the table. In a row, it is reported when the row is read.
    /// </summary>
    private static LineIndex Index(byte[] text, Dialect dialect)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return new LineIndex(text, attempt < 20 ? dialect : dialect with { HasQuotes = false });
            }
            catch (TextFault fault)
            {
                text[fault.Position] = (byte)'\'';
            }
        }
    }
}
