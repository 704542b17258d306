using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>A row that goes into a table of hits or loci.</summary>
/// <param name="Key">The p-value by which it is ranked.</param>
/// <param name="Row">Within the shard or the input. It keeps equal p-values in their order.</param>
/// <param name="Group">
/// Its number among what the <see cref="LastColumns"/> describe: the groups of a study, or the loci.
/// </param>
internal readonly record struct Hit(double Key, long Row, int Group)
{
    /// <summary>Where its cells end among those of its list.</summary>
    public int End { get; init; }
}

/// <summary>A <see cref="HitList"/> in the store.</summary>
internal readonly record struct StoredHits(Stored<Hit> Hits, Stored<byte> Cells)
{
    // [list]
    private static readonly Slot<Hit> HitSlots = new("hits");
    private static readonly Slot<byte> CellSlots = new("cells");

    public static StoredHits Get(Slots slots, int list) => new(slots.Get(HitSlots[list]), slots.Get(CellSlots[list]));

    public static void Put(Slots slots, int list, ReadOnlySpan<Hit> hits, ReadOnlySpan<byte> cells)
    {
        slots.Put(HitSlots[list], hits);
        slots.Put(CellSlots[list], cells);
    }
}

/// <summary>Hits with some cells of each, packed. A cell is its length, or -1 for a null, and then its bytes.</summary>
internal sealed class HitList : IDisposable
{
    private readonly ByteBuffer hits = new();
    private readonly ByteBuffer cells = new();

    public Span<Hit> Hits => MemoryMarshal.Cast<byte, Hit>(hits.Written);

    /// <summary>Takes the first cell off some. False for a null.</summary>
    public static bool TakeCell(ref ReadOnlySpan<byte> packed, out ReadOnlySpan<byte> cell)
    {
        int length = MemoryMarshal.Read<int>(packed);
        cell = packed.Slice(sizeof(int), Math.Max(0, length));
        packed = packed[(sizeof(int) + cell.Length)..];
        return length >= 0;
    }

    public ReadOnlySpan<byte> CellsOf(int hit) => cells.Written[(hit == 0 ? 0 : Hits[hit - 1].End)..Hits[hit].End];

    public void Add(Hit hit, ReadOnlySpan<byte> packed = default)
    {
        cells.Write(packed);
        hits.WriteValue(hit with { End = cells.Count });
    }

    /// <summary>Adds consecutive ones of a stored list.</summary>
    public void Add(StoredHits stored, int first, int count)
    {
        if (count == 0)
            return;
        int bytes = count * Unsafe.SizeOf<Hit>();
        Span<Hit> added = MemoryMarshal.Cast<byte, Hit>(hits.GetSpan(bytes)[..bytes]);
        stored.Hits.Read(first, added);
        hits.Advance(bytes);

        int start = first == 0 ? 0 : stored.Hits.Bytes.One<Hit>(first - 1).End;
        int length = added[^1].End - start;
        stored.Cells.Read(start, cells.GetSpan(length)[..length]);
        foreach (ref Hit hit in added)
            hit = hit with { End = hit.End - start + cells.Count };
        cells.Advance(length);
    }

    /// <summary>A new list in which each hit has the cells of one of some rows before its own.</summary>
    public HitList After(IReadOnlyList<Cells> columns, ReadOnlySpan<int> rows)
    {
        using Scratch<int> cursors = Scratch.Of<int>(rows.Length);
        Span<int> next = cursors.Span;
        next.Fill(columns.Count * sizeof(int));
        foreach (Cells column in columns)
            AddLengths(column.Span, rows, next);

        var longer = new HitList();
        for (int hit = 0; hit < rows.Length; hit++)
        {
            int length = next[hit];
            next[hit] = longer.cells.Count;
            longer.cells.GetSpan(length);
            longer.cells.Advance(length);
            longer.Add(Hits[hit], CellsOf(hit));
        }
        foreach (Cells column in columns)
            Write(column.Span, rows, next, longer.cells.Written);
        return longer;
    }

    /// <summary>A new list by ascending key. Equal keys keep their order.</summary>
    public HitList BestFirst()
    {
        using Scratch<double> keys = Scratch.Of<double>(Hits.Length);
        using Scratch<int> order = Scratch.Of<int>(Hits.Length);
        for (int hit = 0; hit < keys.Length; hit++)
            (keys.Span[hit], order.Span[hit]) = (Hits[hit].Key, hit);
        KeySort.SortInPlace(keys.Span, order.Span);

        var sorted = new HitList();
        sorted.cells.GetSpan(cells.Count);
        foreach (int hit in order.Span)
            sorted.Add(Hits[hit], CellsOf(hit));
        return sorted;
    }

    public void Save(Slots slots, int list) => StoredHits.Put(slots, list, Hits, cells.Written);

    public void Dispose()
    {
        hits.Dispose();
        cells.Dispose();
    }

    private static void AddLengths(CellSpan column, ReadOnlySpan<int> rows, Span<int> lengths)
    {
        for (int hit = 0; hit < rows.Length; hit++)
            lengths[hit] += column.IsNull(rows[hit]) ? 0 : column[rows[hit]].Length;
    }

    private static void Write(CellSpan column, ReadOnlySpan<int> rows, Span<int> next, Span<byte> packed)
    {
        for (int hit = 0; hit < rows.Length; hit++)
        {
            bool isNull = column.IsNull(rows[hit]);
            ReadOnlySpan<byte> cell = isNull ? [] : column[rows[hit]];
            MemoryMarshal.Write(packed[next[hit]..], isNull ? -1 : cell.Length);
            cell.CopyTo(packed[(next[hit] + sizeof(int))..]);
            next[hit] += sizeof(int) + cell.Length;
        }
    }
}
