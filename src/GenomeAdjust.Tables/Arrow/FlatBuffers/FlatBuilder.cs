using System.Runtime.InteropServices;
using System.Text;

namespace GenomeAdjust.Tables.Arrow.FlatBuffers;

/// <summary>Where something lies in a buffer that is being built, as its distance from the end.</summary>
internal readonly record struct Place(int FromEnd);

/// <summary>
/// What a field of a table holds: a number of 4 or 8 bytes, or a place. The default is an absent field.
/// </summary>
internal readonly record struct FlatValue(long Value, int Width, bool IsPlace = false)
{
    public static implicit operator FlatValue(int number) => new(number, sizeof(int));

    public static implicit operator FlatValue(long number) => new(number, sizeof(long));

    public static implicit operator FlatValue(Place? place) =>
        place is { } at ? new(at.FromEnd, sizeof(int), true) : default;
}

/// <summary>
/// Builds a FlatBuffer from its end, since its offsets point forward. It can start from another buffer, whose tables
/// are then referred to as they are, and need not be understood.
/// </summary>
internal sealed class FlatBuilder(byte[]? old = null)
{
    private readonly List<byte> reversed = old is null ? [] : [.. new byte[-old.Length & 7], .. old.Reverse()];

    /// <summary>The place of something in the buffer that this one started from.</summary>
    public Place Old(int start) => new(old!.Length + (-old.Length & 7) - start);

    /// <summary>The fields are numbered from 0. One that is narrower than 4 bytes is read from their start.</summary>
    public Place Table(params ReadOnlySpan<FlatValue> fields)
    {
        int end = reversed.Count;
        int[] places = new int[fields.Length];
        for (int field = fields.Length - 1; field >= 0; field--)
            places[field] = Add(fields[field]);

        // The list of the fields' offsets comes just before the table, which starts with its distance from that.
        short[] offsets = new short[2 + fields.Length + fields.Length % 2];
        int table = Add(2 * offsets.Length);
        (offsets[0], offsets[1]) = ((short)(2 * offsets.Length), (short)(table - end));
        for (int field = 0; field < fields.Length; field++)
            offsets[2 + field] = (short)(fields[field].Width == 0 ? 0 : table - places[field]);
        AddBytes(MemoryMarshal.AsBytes(offsets.AsSpan()));
        return new(table);
    }

    public Place Tables(IReadOnlyList<Place> tables)
    {
        foreach (Place table in tables.Reverse())
            Add(table);
        return new(Add(tables.Count));
    }

    /// <summary>Their size is a multiple of 8.</summary>
    public Place Structs<T>(ReadOnlySpan<T> structs)
        where T : unmanaged
    {
        AlignTo8();
        AddBytes(MemoryMarshal.AsBytes(structs));
        return new(Add(structs.Length));
    }

    public Place Text(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        AddBytes([.. bytes, .. new byte[4 - bytes.Length % 4]]);
        return new(Add(bytes.Length));
    }

    /// <summary>The whole buffer, whose size is a multiple of 8.</summary>
    public byte[] Finish(Place root)
    {
        if (reversed.Count % 8 == 0)
            Add(0);
        Add(root);
        return [.. Enumerable.Reverse(reversed)];
    }

    private int Add(FlatValue value)
    {
        if (value.Width == sizeof(long))
            AlignTo8();
        long number = value.IsPlace ? reversed.Count + sizeof(int) - value.Value : value.Value;
        AddBytes(BitConverter.GetBytes(number).AsSpan(0, Math.Max(value.Width, sizeof(int))));
        return reversed.Count;
    }

    private void AlignTo8() => AddBytes(new byte[-reversed.Count & 7]);

    private void AddBytes(ReadOnlySpan<byte> bytes)
    {
        for (int i = bytes.Length - 1; i >= 0; i--)
            reversed.Add(bytes[i]);
    }
}
