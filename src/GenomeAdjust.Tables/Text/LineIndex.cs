using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// A line without its line end. <paramref name="FirstField"/> counts the fields of the lines before it.
/// </summary>
internal readonly record struct Line(int Start, int End, int FirstField, int Fields);

internal enum IndexDepth
{
    /// <summary>The fields of each line are only counted.</summary>
    Lines,
    Fields,
}

/// <summary>
/// The lines and fields of a piece of text, found 64 bytes at a time as bit masks. CR and LF each end a line, and
/// lines of no length are left out, so every style of line end reads alike.
/// </summary>
internal sealed class LineIndex : IDisposable
{
    /// <summary>ASCII without zeros, spaces and quotes.</summary>
    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create(
        [.. Enumerable.Range(1, 127).Select(code => (byte)code).Except([(byte)' ', Dialect.Quote])]
    );

    private readonly Memory<byte> text;
    private readonly Dialect dialect;
    private readonly Scratch<int> fieldEnds;
    private readonly Scratch<Line> lines;
    private readonly bool quoted;
    private bool? mayBePadded;

    /// <summary>The text as it came, once a field has been changed in place.</summary>
    private Scratch<byte>? original;

    /// <param name="text">Whole lines, the last with its line end.</param>
    /// <param name="dialect">How they are separated.</param>
    /// <param name="depth">Whether the place of each field is wanted.</param>
    public LineIndex(Memory<byte> text, Dialect dialect, IndexDepth depth = IndexDepth.Fields)
    {
        this.text = text;
        this.dialect = dialect;
        IsPlain = !text.Span.ContainsAnyExcept(PlainBytes);
        quoted = !IsPlain && dialect.HasQuotes && text.Span.Contains(Dialect.Quote);
        fieldEnds = Scratch.Of<int>(depth == IndexDepth.Fields ? text.Length + 64 : 0);
        lines = Scratch.Of<Line>(text.Length / 2 + 1);
        try
        {
            Count = Scan(text.Span, followsQuotes: quoted) ?? ScanUntidy();
        }
        catch (TextFault)
        {
            Dispose();
            throw;
        }
    }

    public int Count { get; private set; }

    /// <summary>True for most tables, and then the text need not be searched for each of the other bytes.</summary>
    public bool IsPlain { get; }

    /// <summary>Whether any quoted field holds a line break.</summary>
    public bool SpansLines { get; private set; }

    private bool MayBePadded =>
        mayBePadded ??=
            (!IsPlain && text.Span.Contains((byte)' '))
            || (dialect.Separator != Dialect.Tab && text.Span.Contains(Dialect.Tab));

    public Span<Line> Lines => lines.Span[..Count];

    /// <summary>Leaves only the first lines of <see cref="Lines"/>.</summary>
    public void Keep(int count) => Count = count;

    public int FieldEnd(Line line, int field) => fieldEnds.Span[line.FirstField + field];

    /// <summary>
    /// One field of each line, without its padding and quotes. Doubled quotes are undone in place, so ask once.
    /// </summary>
    public void Fields(int field, ReadOnlySpan<Line> of, Span<Extent> extents)
    {
        if (!quoted && !MayBePadded)
        {
            BareFields(field, fieldEnds.Span, of, extents);
            return;
        }
        Span<byte> bytes = text.Span;
        ReadOnlySpan<int> ends = fieldEnds.Span;
        for (int row = 0; row < of.Length; row++)
        {
            int index = of[row].FirstField + field;
            int start = field == 0 ? of[row].Start : ends[index - 1] + 1;
            int end = ends[index];
            while (start < end && bytes[start] is (byte)' ' or Dialect.Tab)
                start++;
            while (start < end && bytes[end - 1] is (byte)' ' or Dialect.Tab)
                end--;
            extents[row] =
                start == end ? Extent.Null
                : quoted && end - start > 1 && bytes[start] == Dialect.Quote && bytes[end - 1] == Dialect.Quote
                    ? Unquote(bytes, start + 1, end - 1)
                : new Extent(start, end - start);
        }
    }

    /// <summary>Writes some lines as they came, each with a line end.</summary>
    public void CopyLines(ReadOnlySpan<int> chosen, ByteBuffer copy)
    {
        ReadOnlySpan<byte> bytes = original is null ? text.Span : original.Span;
        foreach (int line in chosen)
        {
            copy.Write(bytes[Lines[line].Start..Lines[line].End]);
            copy.WriteByte((byte)'\n');
        }
    }

    public void Dispose()
    {
        original?.Dispose();
        fieldEnds.Dispose();
        lines.Dispose();
    }

    /// <summary>The text itself is not touched, which would push the index out of the cache.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void BareFields(int field, ReadOnlySpan<int> ends, ReadOnlySpan<Line> of, Span<Extent> extents)
    {
        extents = extents[..of.Length];
        static Extent Between(int start, int end) => start == end ? Extent.Null : new(start, end - start);
        if (field == 0)
        {
            for (int row = 0; row < of.Length; row++)
                extents[row] = Between(of[row].Start, ends[of[row].FirstField]);
            return;
        }
        ReadOnlySpan<int> after = ends[field..];
        ReadOnlySpan<int> before = ends.Slice(field - 1, after.Length);
        for (int row = 0; row < of.Length; row++)
        {
            int first = of[row].FirstField;
            extents[row] = Between(before[first] + 1, after[first]);
        }
    }

    private Extent Unquote(Span<byte> bytes, int start, int end)
    {
        if (!bytes[start..end].Contains(Dialect.Quote))
            return new Extent(start, end - start);

        if (original is null)
            bytes.CopyTo((original = Scratch.Of<byte>(bytes.Length)).Span);

        // R's write.table escapes a quote with a backslash; all others double it.
        byte escape =
            bytes[start..end].Count("\"\""u8) * 2 == bytes[start..end].Count(Dialect.Quote)
                ? Dialect.Quote
                : (byte)'\\';
        int to = start;
        for (int from = start; from < end; from++)
            bytes[to++] =
                bytes[from] == escape && from + 1 < end && bytes[from + 1] == Dialect.Quote
                    ? bytes[++from]
                    : bytes[from];
        return new Extent(start, to - start);
    }

    /// <summary>Scans a copy in which every quoted field is filled with quotes.</summary>
    private int ScanUntidy()
    {
        ReadOnlySpan<byte> bytes = text.Span;
        using Scratch<byte> copy = Scratch.Of<byte>(bytes.Length);
        Span<byte> masked = copy.Span;
        bytes.CopyTo(masked);
        for (var fields = new QuotedFields(bytes, dialect); fields.MoveNext();)
        {
            if (fields.Close == bytes.Length)
                throw new TextFault(fields.Open, QuotedFields.OpenQuote);
            SpansLines |= bytes[fields.Open..fields.Close].ContainsAny((byte)'\n', (byte)'\r');
            masked[fields.Open..fields.Close].Fill(Dialect.Quote);
        }
        return Scan(masked, followsQuotes: false)!.Value;
    }

    /// <summary>Returns the number of lines, or null where the quotes that it follows are not tidy.</summary>
    private int? Scan(ReadOnlySpan<byte> bytes, bool followsQuotes)
    {
        Span<Line> found = lines.Span;
        Span<int> ends = fieldEnds.Span;
        Span<byte> last = stackalloc byte[64];
        ByteMasks.CopyLast(bytes, last);
        var quotes = new TidyQuotes();
        byte separator = dialect.Separator;
        int count = 0;
        int fields = 0;
        int lineStart = 0;
        int firstField = 0;
        ulong afterGap = 1;
        for (int at = 0; at < bytes.Length; at += 64)
        {
            ReadOnlySpan<byte> block = at + 64 <= bytes.Length ? bytes.Slice(at, 64) : last;
            ulong lineEnds = ByteMasks.LineEnds(block);
            ulong marks = lineEnds | TidyQuotes.Separators(block, separator);
            if (followsQuotes)
                marks &= ~quotes.Inside(block, marks, lineEnds);
            if (separator == Dialect.Blanks)
            {
                // Only the first blank after a field ends it.
                ulong gaps = marks;
                marks = gaps & ~(gaps << 1 | afterGap);
                afterGap = gaps >> 63;
            }
            if (!ends.IsEmpty)
                List(marks, at, ends.Slice(fields, 64));
            for (; lineEnds != 0; lineEnds &= lineEnds - 1)
            {
                int end = at + BitOperations.TrailingZeroCount(lineEnds);
                int upTo = fields + BitOperations.PopCount(marks & (lineEnds ^ (lineEnds - 1)));
                if (end > lineStart)
                    found[count++] = new Line(lineStart, end, firstField, upTo - firstField);
                lineStart = end + 1;
                firstField = upTo;
            }
            fields += BitOperations.PopCount(marks);
        }
        return quotes.AreTidy ? count : null;
    }

    /// <summary>
    /// Writes the places of the set bits, and some surplus: a loop of nearly fixed length is not mispredicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void List(ulong bits, int offset, Span<int> places)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Four(ulong bits, int offset, Span<int> places)
        {
            places[0] = offset + BitOperations.TrailingZeroCount(bits);
            places[1] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            places[2] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            places[3] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            return bits & bits - 1;
        }

        bits = Four(Four(Four(bits, offset, places), offset, places[4..]), offset, places[8..]);
        for (int i = 12; bits != 0; i++, bits &= bits - 1)
            places[i] = offset + BitOperations.TrailingZeroCount(bits);
    }
}
