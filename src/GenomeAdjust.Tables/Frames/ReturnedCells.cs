using System.Runtime.InteropServices;
using System.Text;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Frames;

/// <summary>Some cells of a column, as they go back to the caller.</summary>
/// <param name="Column">The place of the column among those that are sent.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Bytes">
/// Doubles for numbers; 1, 0 or -1 in a byte for flags; lengths or -1, and then bytes, for texts.
/// </param>
internal sealed record ReturnedCells(int Column, int Count, ByteBuffer Bytes) : IDisposable
{
    /// <summary>R takes a NaN with these low bits for NA, and Python for any other NaN.</summary>
    private static readonly double Missing = BitConverter.Int64BitsToDouble(0x7ff8_0000_0000_07a2);

    /// <summary>
    /// A key goes as text, from which the caller restores its own type. So does whatever a double cannot hold.
    /// </summary>
    public static string TypeOf(Column column) =>
        column switch
        {
            { Origin: not null } => "text",
            { Kind: Kind.Floating or Kind.Key } => "number",
            { Kind: Kind.Signed } => "integer",
            { Kind: Kind.Boolean } => "bool",
            _ => "text",
        };

    public static bool FitsDoubles(Cells integers)
    {
        CellSpan span = integers.Span;
        for (int row = 0; row < integers.Count; row++)
        {
            if (!span.IsNull(row) && CellText.Integer(span[row]) is < -(1L << 53) or > 1L << 53)
                return false;
        }
        return true;
    }

    public static ReturnedCells Of(int place, Cells cells, string type) =>
        new(place, cells.Count, ByteBuffer.Filled(cells.Count * sizeof(double), bytes =>
            {
                if (type == "text")
                    WriteTexts(cells, bytes);
                else if (type == "bool")
                    WriteFlags(cells, bytes);
                else
                    WriteNumbers(cells, bytes);
            }));

    /// <summary>Sends them as the next of their column, and frees them.</summary>
    public void Send(CallerLink link)
    {
        using (this)
            link.Send(Note.Cells, MemoryMarshal.AsBytes<double>([Column, Count, Bytes.Count]), Bytes.Written);
    }

    public void Dispose() => Bytes.Dispose();

    private static void WriteNumbers(Cells cells, ByteBuffer bytes)
    {
        Span<double> numbers = MemoryMarshal.Cast<byte, double>(bytes.GetSpan(0))[..cells.Count];
        bytes.Advance(cells.Count * sizeof(double));
        CellNumbers.Read(cells, numbers);
        if (cells.Column.Kind == Kind.Key && Scales.FromKeys(numbers, cells.Column.Scale) is > 0 and var lost)
            cells.Column.OnUnderflow?.Invoke(lost);
        for (int row = 0; (row += MissingKeys.CountBeforeFirst(numbers[row..])) < numbers.Length; row++)
            numbers[row] = Missing;
    }

    private static void WriteFlags(Cells cells, ByteBuffer bytes)
    {
        CellSpan span = cells.Span;
        Span<byte> flags = bytes.GetSpan(0)[..cells.Count];
        for (int row = 0; row < flags.Length; row++)
            flags[row] = span.IsNull(row) ? byte.MaxValue : Math.Min(span[row][0], (byte)1);
        bytes.Advance(flags.Length);
    }

    private static void WriteTexts(Cells cells, ByteBuffer bytes)
    {
        using var buffer = new ByteBuffer();
        CellSpan span = cells.Span;
        bytes.Advance(cells.Count * sizeof(int));
        for (int row = 0; row < cells.Count; row++)
        {
            ReadOnlySpan<byte> text = span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], buffer);
            if (!System.Text.Unicode.Utf8.IsValid(text))
                text = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text));
            bytes.Write(text);
            MemoryMarshal.Write(bytes.Written[(row * sizeof(int))..], span.IsNull(row) ? -1 : text.Length);
        }
    }
}
