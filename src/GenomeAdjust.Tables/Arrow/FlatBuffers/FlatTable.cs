using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace GenomeAdjust.Tables.Arrow.FlatBuffers;

/// <summary>
/// A table in a FlatBuffer, whose fields are asked for by their numbers. Whatever points outside the bytes is an
/// <see cref="InvalidDataException"/>.
/// </summary>
/// <param name="Bytes">The whole buffer.</param>
/// <param name="Start">Where the table lies in it.</param>
internal readonly record struct FlatTable(byte[] Bytes, int Start)
{
    public static FlatTable Root(byte[] bytes) => new(bytes, new FlatTable(bytes, 0).Follow(0));

    public bool Has(int field) => Slot(field) is not null;

    public T Value<T>(int field, T otherwise = default)
        where T : unmanaged => Slot(field) is { } at ? At<T>(at) : otherwise;

    public FlatTable? Table(int field) => Slot(field) is { } at ? new(Bytes, Follow(at)) : null;

    public FlatTable Required(int field) =>
        Table(field) ?? throw new InvalidDataException("a part of its metadata is missing");

    public string Text(int field) => Encoding.UTF8.GetString(Vector<byte>(field));

    /// <summary>Numbers or structs. A field that is absent has none.</summary>
    public ReadOnlySpan<T> Vector<T>(int field)
        where T : unmanaged =>
        Slot(field) is { } at && Follow(at) is var start
            ? MemoryMarshal.Cast<byte, T>(Range(start + 4L, (long)At<uint>(start) * Unsafe.SizeOf<T>()))
            : [];

    public FlatTable[] Tables(int field)
    {
        var tables = new FlatTable[Vector<int>(field).Length];
        for (int index = 0; index < tables.Length; index++)
            tables[index] = new(Bytes, Follow(Follow(Slot(field)!.Value) + 4 + 4 * index));
        return tables;
    }

    /// <summary>Where the table, text or vector of a field starts.</summary>
    public int? Target(int field) => Slot(field) is { } at ? Follow(at) : null;

    private int? Slot(int field) =>
        Start - (long)At<int>(Start) is var slots
        && 4 + 2 * field < At<ushort>(slots)
        && At<ushort>(slots + 4 + 2 * field) is > 0 and var offset
            ? Start + offset
            : null;

    private int Follow(int at) =>
        at + (long)At<uint>(at) is var target && target < Bytes.Length ? (int)target : throw Outside();

    private T At<T>(long at)
        where T : unmanaged => MemoryMarshal.Read<T>(Range(at, Unsafe.SizeOf<T>()));

    private ReadOnlySpan<byte> Range(long start, long length) =>
        start >= 0 && start + length <= Bytes.Length ? Bytes.AsSpan((int)start, (int)length) : throw Outside();

    private static InvalidDataException Outside() => new("its metadata points outside itself");
}
