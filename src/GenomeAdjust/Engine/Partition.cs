using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>
/// Orders each block of a shard by range, keeping the rows' order within a range. A row's range is then all that is
/// needed to find its result again, so no row numbers travel through the sort.
/// </summary>
internal sealed class Partition
{
    private readonly Round round;
    private readonly RangeClassifier?[] classifiers;
    private readonly ushort[] firstRange;

    /// <summary>The rows that are no tests form one more range, which is never stored.</summary>
    private readonly ushort missing;

    /// <summary>Only a range of several families needs to be told those of its rows.</summary>
    private readonly bool storesFamilies;

    private Partition(Round round)
    {
        this.round = round;
        KeyRange[] ranges = round.Plan.Ranges;
        storesFamilies = Array.Exists(ranges, range => range.Families > 1);
        classifiers = new RangeClassifier?[ranges.Length];
        firstRange = new ushort[round.Families];
        missing = checked((ushort)ranges.Length);
        for (int r = 0; r < ranges.Length; r += ranges[r].Slices)
        {
            firstRange.AsSpan(ranges[r].FirstFamily, ranges[r].Families).Fill((ushort)r);
            if (ranges[r].IsSlice)
                classifiers[r] = new([.. ranges.Skip(r).Take(ranges[r].Slices).Select(range => range.LeastKey)]);
        }
    }

    public static void Run(Round round, int shard)
    {
        var partition = new Partition(round);
        RoundInput input = round.Input(shard);
        round.Workers.Run(
            round.Plan.Blocks(shard),
            block =>
            {
                using var rows = new Rows(round.Plan.RowsIn(shard, block), round.Families, round.Adjustment.Payload);
                rows.Read(input, (long)block * round.Plan.BlockRows);
                input.Release((long)block * round.Plan.BlockRows, rows.Keys.Length);
                partition.Store(rows, shard, block);
            }
        );
        PieceIndex.Build(round, shard);
    }

    private void Store(Rows rows, int shard, int block)
    {
        using Scratch<ushort> ranges = Scratch.Of<ushort>(rows.Keys.Length);
        int[] counts = new int[missing + 1];
        bool isInOrder = false;
        if (round.Families > 1 || classifiers[0] is null)
            isInOrder = ClassifyFamilies(rows.Keys, rows.Families, ranges.Span, counts);
        else
            Classify(0, rows.Keys, 0, ranges.Span, counts);
        PieceIndex.NoteBlock(round, shard, block, counts.AsSpan(0, missing));

        int[] offsets = new int[counts.Length];
        for (int r = 1; r < offsets.Length; r++)
            offsets[r] = offsets[r - 1] + counts[r - 1];
        var order = new BlockOrder(ranges.Span, offsets, isInOrder);
        Put(RoundSlots.BlockKeys[shard][block], rows.Raw, order);
        Put(RoundSlots.BlockFamilies[shard][block], storesFamilies ? rows.Families : [], order);
        Put(RoundSlots.BlockPayload[shard][block], rows.Payload, order);
        if (round.Methods > 0)
            round.Put(RoundSlots.BlockRanges[shard][block], ranges.Span);
    }

    /// <summary>Classifies the rows from one on, which are of a family that is cut into slices.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Classify(int first, ReadOnlySpan<double> keys, int start, Span<ushort> ranges, Span<int> counts)
    {
        RangeClassifier classifier = classifiers[first]!;
        for (int i = start; i < keys.Length; i++)
            counts[ranges[i] = UnlessMissing(first + classifier.Slice(keys[i], i), keys[i])]++;
    }

    /// <summary>
    /// The rows of a family mostly come together, and are then taken as a run. Returns true where all were runs of
    /// whole families, in the order of their ranges.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ClassifyFamilies(
        ReadOnlySpan<double> keys,
        ReadOnlySpan<int> families,
        Span<ushort> ranges,
        Span<int> counts
    )
    {
        const int LongRun = 64;
        bool isInOrder = true;
        for (int start = 0, end, before = 0; start < keys.Length; start = end)
        {
            int family = families.IsEmpty ? 0 : families[start];
            int run = families.IsEmpty ? -1 : families[start..].IndexOfAnyExcept(family);
            end = run < 0 ? keys.Length : Math.Min(keys.Length, start + Math.Max(run, LongRun));
            int range = firstRange[family];
            if (run is >= 0 and < LongRun)
                ClassifyInterleaved(keys[..end], families, start, ranges, counts);
            else if (classifiers[range] is null)
                ClassifyWhole(range, keys[start..end], ranges[start..end], counts);
            else
                Classify(range, keys[..end], start, ranges, counts);
            isInOrder &= run is < 0 or >= LongRun && classifiers[range] is null && range >= before;
            before = range;
        }
        return isInOrder;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ClassifyInterleaved(
        ReadOnlySpan<double> keys,
        ReadOnlySpan<int> families,
        int start,
        Span<ushort> ranges,
        Span<int> counts
    )
    {
        for (int i = start; i < keys.Length; i++)
        {
            int range = firstRange[families[i]];
            counts[ranges[i] = UnlessMissing(range + (classifiers[range]?.Slice(keys[i], i) ?? 0), keys[i])]++;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ClassifyWhole(int range, ReadOnlySpan<double> keys, Span<ushort> ranges, Span<int> counts)
    {
        int present = MissingKeys.CountPresent(keys);
        counts[range] += present;
        counts[missing] += keys.Length - present;
        ranges.Fill((ushort)range);
        for (int i = 0; present < keys.Length && i < keys.Length; i++)
            ranges[i] = UnlessMissing(range, keys[i]);
    }

    /// <summary>This has no branch, which a table with many missing values would take at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ushort UnlessMissing(int range, double key) =>
        (ushort)(range ^ ((range ^ missing) & MissingKeys.Mask(key)));

    private void Put<T>(Slot<T> slot, ReadOnlySpan<T> values, BlockOrder order)
        where T : unmanaged
    {
        int tests = values.IsEmpty ? 0 : order.Offsets[missing];
        if (order.IsInOrder && tests == values.Length)
        {
            round.Put(slot, values);
            return;
        }
        using Scratch<T> ordered = Scratch.Of<T>(values.Length);
        if (order.IsInOrder)
            DropMissing(values, order.Ranges, ordered.Span);
        else
            Distribute(values, order.Ranges, [.. order.Offsets], ordered.Span);
        round.Put<T>(slot, ordered.Span[..tests]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DropMissing<T>(ReadOnlySpan<T> values, ReadOnlySpan<ushort> ranges, Span<T> kept)
    {
        int none = missing;
        for (int i = 0, next = 0; i < values.Length; i++)
        {
            kept[next] = values[i];
            next += (ranges[i] - none) >>> 31;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Distribute<T>(ReadOnlySpan<T> values, ReadOnlySpan<ushort> ranges, int[] next, Span<T> ordered)
    {
        for (int i = 0; i < values.Length; i++)
            ordered[next[ranges[i]]++] = values[i];
    }

    /// <summary>The range of each row of a block, and where each range starts once they are ordered.</summary>
    private readonly ref struct BlockOrder(ReadOnlySpan<ushort> ranges, int[] offsets, bool isInOrder)
    {
        public ReadOnlySpan<ushort> Ranges { get; } = ranges;

        public int[] Offsets => offsets;

        /// <summary>Whether the tests are in that order already.</summary>
        public bool IsInOrder => isInOrder;
    }
}
