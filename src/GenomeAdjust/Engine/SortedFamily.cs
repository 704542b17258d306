using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>A family in ascending order, as a round that only sorts has left it in the store.</summary>
internal sealed class SortedFamily
{
    public const int FamiliesInTurn = 256;

    private const int ChunkRows = 1 << 14;
    private const int LoadedUpTo = 4096;

    /// <summary>One for each range that holds some of it.</summary>
    private readonly Part[] parts;

    /// <summary>The last rank of each.</summary>
    private readonly double[] ends;

    /// <summary>The keys of a small family, once one is asked for. The store is slow to give them one by one.</summary>
    private double[]? loaded;

    private SortedFamily(Part[] parts)
    {
        this.parts = parts;
        ends = new double[parts.Length];
        for (int index = 0; index < parts.Length; index++)
            ends[index] = Count += parts[index].Count;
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
        int index = SortedKeys.CountBelow(ends, rank);
        Part part = parts[index];
        return part.Keys.Bytes.One<double>(part.Start + part.Count - 1 + rank - (long)ends[index]);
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

    /// <summary>
    /// Works on a task's share of the families of a round, side by side. They come in turns, by whose numbers the tasks
    /// share them out. Each is given the threads that the others leave.
    /// </summary>
    public static IEnumerable<(int Turn, T[] Results)> Map<T>(
        Round round,
        Assignment assigned,
        Func<SortedFamily, Workers, T> work
    )
    {
        foreach ((int turn, SortedFamily[] families) in All(round).Chunk(FamiliesInTurn).Index())
        {
            if (turn % assigned.Tasks != assigned.Task)
                continue;
            var results = new T[families.Length];
            Workers each = round.Workers.SharedAmong(families.Length);
            round.Workers.Run(families.Length, place => results[place] = work(families[place], each));
            yield return (turn, results);
        }
    }

    /// <summary>One that is sorted already.</summary>
    public static SortedFamily Of(double[] ascending) =>
        new([
            .. ascending
                .Chunk(1 << 20)
                .Select(keys => new Part(new(ArrayBlob.Of<double>(keys)), new(ArrayBlob.Empty), 0, keys.Length)),
        ]);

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

    /// <summary>Consecutive pieces of it, at most so many.</summary>
    public SortedFamily[] Divide(int pieces) =>
        [.. parts.Chunk((parts.Length + pieces - 1) / pieces).Select(some => new SortedFamily(some))];

    /// <summary>For each of some ascending limits, how many keys are at most that.</summary>
    public void CountAtMost(ReadOnlySpan<double> limits, Span<double> counts)
    {
        using Scratch<double> buffer = Scratch.Of<double>((int)Math.Min(ChunkRows, Count));
        long skipped = Count <= ChunkRows || limits.IsEmpty ? 0 : CountBelow(limits[0]);
        int done = 0;
        long before = 0;
        foreach (Part part in parts)
        {
            for (long at = Math.Max(0, skipped - before); at < part.Count && done < limits.Length; at += ChunkRows)
            {
                Span<double> keys = buffer.Span[..(int)Math.Min(ChunkRows, part.Count - at)];
                part.Keys.Read(part.Start + at, keys);
                done += Merge(keys, before + at, limits[done..], counts[done..]);
            }
            before += part.Count;
        }
        counts[done..].Fill(Count);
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

    /// <summary>Counts for the limits that lie below the last key, and returns how many those are.</summary>
    private static int Merge(ReadOnlySpan<double> keys, long before, ReadOnlySpan<double> limits, Span<double> counts)
    {
        int limit = 0;
        for (int key = 0; key < keys.Length && limit < limits.Length;)
        {
            int isWithin = keys[key] <= limits[limit] ? 1 : 0;
            counts[limit] = before + key;
            key += isWithin;
            limit += 1 - isWithin;
        }
        return limit;
    }

    private readonly record struct Part(Stored<double> Keys, Stored<double> Payload, int Start, int Count);
}
