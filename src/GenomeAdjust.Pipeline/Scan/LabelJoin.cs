using System.IO.Hashing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// Gives the labels that shards have saved one number each in the job, in the order in which they were first met. Where
/// their names do not fit in memory together, each pass over them takes only those with some of the hashes.
/// </summary>
internal sealed class LabelJoin(SavedLabels[] shards, MemoryBudget budget)
{
    /// <summary>The job's labels are saved whenever there are so many.</summary>
    private const int SavedAtOnce = 1 << 16;

    private readonly long count = shards.Sum(shard => (long)shard.Count);

    private IEnumerable<(int Place, SavedLabel Label)> All => shards.SelectMany(shard => shard.WithSizes).Index();

    /// <summary>Saves the job's labels, and returns the number of each of the shards' in turn.</summary>
    public int[] Run(Slots job, CancellationToken cancellation)
    {
        bool hasSizes = Array.Exists(shards, shard => shard.HasStatedTests);
        long room = budget.RoomForNames(count, sizeof(int) + (hasSizes ? sizeof(double) : 0));
        int[] numbers = new int[count];
        double[] sizes = new double[hasSizes ? count : 0];
        int passes = (int)((shards.Sum(shard => shard.Bytes) + count * 2 * sizeof(int)) / room + 1);
        for (int pass = 0; pass < passes; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            FindFirsts(pass, passes, numbers, sizes);
            if (passes > 1)
                budget.GiveBack();
        }

        var saved = new SavedLabels.Writer();
        var unsaved = new Labels();
        foreach ((int place, SavedLabel label) in All)
        {
            numbers[place] =
                numbers[place] < place
                    ? numbers[numbers[place]]
                    : saved.Count + unsaved.Add(label.Bytes.Span, hasSizes ? sizes[place] : 0);
            if (unsaved.Table.Count < SavedAtOnce)
                continue;
            using (unsaved)
                saved.Add(job, unsaved);
            unsaved = new Labels();
            budget.Tidy();
        }
        using (unsaved)
            saved.Add(job, unsaved);
        saved.Finish(job);
        return numbers;
    }

    /// <summary>Gives each label of a pass the place at which it comes first, and that place its size.</summary>
    private void FindFirsts(int pass, int passes, int[] firsts, double[] sizes)
    {
        using var seen = new Labels();
        List<int> places = [];
        foreach ((int place, (ReadOnlyMemory<byte> label, double tests)) in All)
        {
            if (place % SavedAtOnce == 0)
                budget.Tidy();
            if (passes > 1 && XxHash3.HashToUInt64(label.Span, seed: 1) % (ulong)passes != (ulong)pass)
                continue;
            int number = seen.Add(label.Span, tests);
            if (number == places.Count)
                places.Add(place);
            firsts[place] = places[number];
            if (tests > 0)
                sizes[places[number]] = tests;
        }
    }
}
