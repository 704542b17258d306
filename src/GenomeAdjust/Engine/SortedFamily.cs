using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Engine;

/// <summary>A family in ascending order, as a round that only sorts has left it in the store.</summary>
internal sealed class SortedFamily
{
    private const int ChunkRows = 1 << 14;
    private const int LoadedUpTo = 4096;

    /// <summary>One for each range that holds some of it.</summary>
    private readonly Part[] parts;

    /// <summary>The keys of a small family, once one is asked for. The store is slow to give them one by one.</summary>
    private double[]? loaded;

    private SortedFamily(Part[] parts)
    {
        this.parts = parts;
        Count = parts.Sum(part => (long)part.Count);
    }

    /// <summary>Is shown consecutive keys with their payload.</summary>
    public delegate void Visitor(ReadOnlySpan<double> keys, ReadOnlySpan<double> payload);

    public long Count { get; }

    /// <summary>The key of a rank, counted from 1.</summary>
    public double AtRank(long rank)
    {
        if (parts is [{ Count: <= LoadedUpTo } only])
        {
            if (loaded is null)
                only.Keys.Read(only.Start, loaded = new double[only.Count]);
            return loaded[rank - 1];
        }
        int index = 0;
        while (rank > parts[index].Count)
            rank -= parts[index++].Count;
        return parts[index].Keys.Bytes.One<double>(parts[index].Start + rank - 1);
    }

    /// <summary>The families of a round, in order.</summary>
    public static IEnumerable<SortedFamily> All(Round round)
    {
        Part Whole(int r) =>
            new(round.Get(RoundSlots.SortedKeys[r]), round.Get(RoundSlots.SortedPayload[r]), 0, round.Pieces.RowsIn(r));

        KeyRange[] ranges = round.Plan.Ranges;
        for (int r = 0; r < ranges.Length; r += ranges[r].Slices)
        {
            if (ranges[r].IsSlice)
            {
                yield return new([.. Enumerable.Range(r, ranges[r].Slices).Select(Whole)]);
                continue;
            }
            Part part = Whole(r) with { Count = 0 };
            foreach (int family in Enumerable.Range(ranges[r].FirstFamily, ranges[r].Families))
            {
                part = part with { Start = part.Start + part.Count, Count = (int)round.Plan.Counts[family] };
                yield return new([part]);
            }
        }
    }

    /// <summary>Frees the rows of a round, which have been read.</summary>
    public static void DropAll(Round round)
    {
        for (int r = 0; r < round.Plan.Ranges.Length; r++)
        {
            round.Drop(RoundSlots.SortedKeys[r]);
            round.Drop(RoundSlots.SortedPayload[r]);
        }
    }

    public long CountBelow(double limit)
    {
        long low = 0;
        for (long high = Count; low < high;)
        {
            long middle = (low + high) / 2;
            (low, high) = AtRank(middle + 1) < limit ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>Visits all rows in order. The payload is empty where the round has none.</summary>
    public void Visit(Visitor visit)
    {
        using Scratch<double> keys = Scratch.Of<double>((int)Math.Min(ChunkRows, Count));
        using Scratch<double> buffer = Scratch.Of<double>(keys.Length);
        foreach (Part part in parts)
        {
            for (int at = 0; at < part.Count; at += ChunkRows)
            {
                int count = Math.Min(ChunkRows, part.Count - at);
                Span<double> payload = buffer.Span[..(part.Payload.Count > 0 ? count : 0)];
                part.Keys.Read(part.Start + at, keys.Span[..count]);
                part.Payload.Read(payload.IsEmpty ? 0 : part.Start + at, payload);
                visit(keys.Span[..count], payload);
            }
        }
    }

    private readonly record struct Part(Stored<double> Keys, Stored<double> Payload, int Start, int Count);
}
