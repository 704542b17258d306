using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tests;

public class SortTests
{
    public static TheoryData<string> AllShapes => [.. Shapes.Names];

    [Theory, MemberData(nameof(AllShapes))]
    public void The_sort_is_stable_on_both_sides_of_each_threshold(string shape)
    {
        foreach (
            int n in new[]
            {
                0,
                1,
                KeySort.InsertionUpTo,
                KeySort.InsertionUpTo + 1,
                1023,
                1024,
                KeySort.ThreePassesFrom - 1,
                KeySort.ThreePassesFrom,
            }
        )
        {
            double[] keys = [.. Shapes.Make(shape, n).Select((p, i) => double.IsNaN(p) ? -400.0 - i : Key.FromP(p))];
            double[] sorted = new double[n];
            int[] order = new int[n];
            int[] expected = [.. Enumerable.Range(0, n).OrderBy(i => keys[i])];
            KeySort.Sort(keys, sorted, order);
            Assert.True(expected.SequenceEqual(order), $"order at n = {n}");
            Assert.True(expected.Select(i => keys[i]).SequenceEqual(sorted), $"keys at n = {n}");
        }
    }

    /// <summary>The memory budget counts on this.</summary>
    [Theory, MemberData(nameof(AllShapes))]
    public unsafe void No_skew_makes_a_range_much_larger_than_planned(string shape)
    {
        const int Size = 4096;
        double[] p = Shapes.Make(shape, 300_000);
        using var store = new PagedStore(new MemoryPages());
        RoundInput input = null;
        var round = new Round("test", store, new MethodSettings(0.05).For([]), _ => input)
        {
            Sizes = new(Size, Size, Buckets: 0),
        };
        fixed (double* values = p)
        {
            input = new PinnedInput(values, p.Length, PValueScale.P, default);
            round.Run();
        }
        Assert.InRange(Enumerable.Range(0, round.Plan.Ranges.Length).Max(round.Pieces.RowsIn), Size / 2, Size * 5 / 2);
    }
}
