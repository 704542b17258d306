using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>What precedes the cells of a stored <see cref="HitRecord"/>.</summary>
internal readonly record struct HitHead(double Key, long Row, int Group, int Length)
{
    public const int Bytes = 24;

    public static HitHead At(Blob records, long offset)
    {
        Span<byte> bytes = stackalloc byte[Bytes];
        records.Read(offset, bytes);
        return MemoryMarshal.Read<HitHead>(bytes);
    }

    public HitRecord Read(Blob records, long offset)
    {
        byte[] cells = new byte[Length];
        records.Read(offset + Bytes, cells.AsSpan());
        return new HitRecord(Key, Row, Group, cells);
    }
}

/// <summary>A hit in the form in which it is stored.</summary>
/// <param name="Key">The p-value by which it is ranked.</param>
/// <param name="Row">Within the shard or the input. It keeps equal p-values in their order.</param>
/// <param name="Group">
/// Its number among what the <see cref="LastColumns"/> describe: the groups of a study, or the loci.
/// </param>
/// <param name="Cells">Each is its length, or -1 for a null, and then its bytes.</param>
internal readonly record struct HitRecord(double Key, long Row, int Group, ReadOnlyMemory<byte> Cells)
{
    public static void Put(Slots slots, Slot<byte> slot, List<HitRecord> hits)
    {
        using var bytes = new ByteBuffer(hits.Sum(hit => HitHead.Bytes + hit.Cells.Length));
        foreach (HitRecord hit in hits)
        {
            bytes.WriteValue(new HitHead(hit.Key, hit.Row, hit.Group, hit.Cells.Length));
            bytes.Write(hit.Cells.Span);
        }
        slots.Put<byte>(slot, bytes.Written);
    }

    /// <summary>The hits of some rows, from records that are stored in the order of their rows.</summary>
    public static List<HitRecord> Between(Blob records, long firstRow, long endRow)
    {
        using Scratch<byte> bytes = new Stored<byte>(records).Load();
        List<HitRecord> hits = [];
        for (
            Span<byte> rest = bytes.Span;
            !rest.IsEmpty && MemoryMarshal.Read<HitHead>(rest) is var head && head.Row < endRow;
            rest = rest[(HitHead.Bytes + head.Length)..]
        )
        {
            if (head.Row >= firstRow)
                hits.Add(new(head.Key, head.Row, head.Group, rest.Slice(HitHead.Bytes, head.Length).ToArray()));
        }
        return hits;
    }

    /// <summary>The hit with the cells of a row put before its own.</summary>
    public HitRecord After(List<Cells> columns, int row)
    {
        int size = Cells.Length;
        foreach (Cells column in columns)
            size += sizeof(int) + column.Span[row].Length;
        byte[] cells = new byte[size];
        Span<byte> rest = cells;
        foreach (Cells column in columns)
        {
            CellSpan span = column.Span;
            ReadOnlySpan<byte> cell = span.IsNull(row) ? [] : span[row];
            MemoryMarshal.Write(rest, span.IsNull(row) ? -1 : cell.Length);
            cell.CopyTo(rest[sizeof(int)..]);
            rest = rest[(sizeof(int) + cell.Length)..];
        }
        Cells.Span.CopyTo(rest);
        return this with { Cells = cells.AsMemory(0, size - rest.Length + Cells.Length) };
    }

    public List<ReadOnlyMemory<byte>?> Split()
    {
        var cells = new List<ReadOnlyMemory<byte>?>(16);
        ReadOnlyMemory<byte> rest = Cells;
        for (int length; !rest.IsEmpty; rest = rest[(sizeof(int) + Math.Max(0, length))..])
        {
            length = MemoryMarshal.Read<int>(rest.Span);
            cells.Add(length < 0 ? default(ReadOnlyMemory<byte>?) : rest.Slice(sizeof(int), length));
        }
        return cells;
    }
}
