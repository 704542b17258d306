using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tests;

/// <summary>Each shortcut against the full sort, bit for bit.</summary>
public class RouteTests
{
    private const OptionalFacts AllFacts = OptionalFacts.GlobalTests | OptionalFacts.Pi0;
    private static readonly double[] Alphas = [0.05, 1e-4, 0.3];

    [Theory]
    [InlineData("bonferroni")]
    [InlineData("sidak")]
    [InlineData("holm")]
    [InlineData("holm-sidak")]
    [InlineData("hochberg")]
    [InlineData("hommel")]
    [InlineData("holm,hochberg,hommel,sidak")]
    public void A_tail_gives_the_results_and_facts_of_every_row(string methods) =>
        CompareOnAllShapes(methods, Wanted.EveryRow);

    [Theory]
    [InlineData("bh")]
    [InlineData("by")]
    [InlineData("finner")]
    [InlineData("hochberg-sidak,bh")]
    [InlineData("bonferroni,sidak,holm,holm-sidak,finner,hochberg,hochberg-sidak,hommel,bh,by")]
    public void A_tail_gives_all_results_of_the_rows_that_any_method_rejects(string methods) =>
        CompareOnAllShapes(methods, Wanted.Discoveries);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Bonferroni_is_not_sorted(int families)
    {
        foreach (string shape in Shapes.Names)
        {
            double[] keys = Keys(shape, 3000, seed: 1);
            Adjustment adjustment = new MethodSettings(0.05).For([Method.Bonferroni]) with
            {
                KeepOutcomes = false,
                StatedTests = family => family == 0 ? 5000 : 0,
            };
            Outcome direct = Run(keys, adjustment, buckets: 64, families);
            Outcome sorted = Run(keys, adjustment, buckets: 0, families);
            Assert.Equal(typeof(NoSort), direct.Route);
            Assert.Equal(sorted.Adjusted[0], direct.Adjusted[0]);
            Assert.Equal(sorted.Totals[0].Discoveries, direct.Totals[0].Discoveries);
            Assert.Equal(sorted.Totals[0].Cutoff, direct.Totals[0].Cutoff);
        }
    }

    private static void CompareOnAllShapes(string methods, Wanted wanted)
    {
        int seed = 0;
        int shortcuts = 0;
        foreach (
            string shape in Shapes.Names.Concat(
                Enumerable.Repeat<string[]>(["null", "sparse", "rounded", "gwas"], 6).SelectMany(names => names)
            )
        )
        {
            double[] keys = Keys(shape, 20_000, ++seed);
            double alpha = Alphas[seed % 3];
            long tests = seed % 5 == 0 ? keys.Length + seed * seed * seed / 2 : 0;
            Adjustment adjustment = new MethodSettings(alpha).For(
                methods.Split(',').Select(Method.Parse),
                AllFacts
            ) with
            {
                Wanted = wanted,
                StatedTests = _ => tests,
            };
            Outcome tail = Run(keys, adjustment, buckets: 1 << 12 + seed % 3);
            if (tail.Route != typeof(TailSort))
                continue;
            shortcuts++;
            Outcome sorted = Run(keys, adjustment, buckets: 0);
            Assert.Equal(sorted.Family, tail.Family);
            Assert.Equal(sorted.Totals, tail.Totals);
            for (int row = 0; row < keys.Length; row++)
            {
                bool isWanted = wanted == Wanted.EveryRow || sorted.Adjusted.Any(results => results[row] <= alpha);
                foreach ((double[] expected, double[] actual) in sorted.Adjusted.Zip(tail.Adjusted))
                {
                    if (!expected[row].Equals(actual[row]) && (isWanted || !(actual[row] > alpha)))
                        Assert.Fail($"{shape}, seed {seed}: {keys[row]} gives {actual[row]}, not {expected[row]}");
                }
            }
        }
        Assert.True(shortcuts >= 10, $"only {shortcuts} families took the shortcut");
    }

    private static double[] Keys(string shape, int count, int seed)
    {
        var random = new Random(seed);
        double Draw() =>
            (shape, random.NextDouble()) switch
            {
                ("sparse", < 0.001) => Key.FromLog10(-600 * random.NextDouble()),
                ("sparse", < 0.01) => random.NextDouble() * 5 / count,
                ("rounded", < 0.01) => Key.FromP(Math.Round(random.NextDouble() * 1e-4, 6)),
                ("rounded", _) => Key.FromP(Math.Round(random.NextDouble(), 3)),
                _ => random.NextDouble(),
            };
        return Shapes.Names.Contains(shape)
            ? Array.ConvertAll(Shapes.Make(shape, count, seed), Key.FromP)
            : [.. Enumerable.Range(0, count).Select(_ => Draw())];
    }

    /// <summary>Runs the stages as a cluster would, on two shards.</summary>
    private static Outcome Run(double[] keys, Adjustment adjustment, int buckets, int families = 1)
    {
        using var store = new PagedStore(new MemoryPages());
        RoundInput[] shards = [new Input(keys[..1000], families), new Input(keys[1000..], families)];
        var round = new Round("test", store, adjustment, shard => shards[shard])
        {
            Shards = 2,
            Families = families,
            Sizes = new RangeSizes(Least: 1 << 11, Buckets: buckets),
            Workers = new Workers(2),
        };
        foreach (RoundStage stage in Round.Adjusting)
        {
            int tasks = stage.Spread == Spread.Once ? 1 : 2;
            for (int task = 0; task < tasks; task++)
                stage.Run(round, new Assignment(task, tasks));
        }
        IEnumerable<double> Results(int shard, int method)
        {
            BlockReader read = round.Route.Results(shard, method);
            double[] results = new double[shards[shard].Rows];
            for (int block = 0; block < round.Plan.Blocks(shard); block++)
                read(block, results.AsSpan(block * round.Plan.BlockRows, round.Plan.RowsIn(shard, block)));
            return results;
        }
        int[] methods = [.. Enumerable.Range(0, round.Methods)];
        return new Outcome(
            round.Route.GetType(),
            [.. methods.Select(method => Results(0, method).Concat(Results(1, method)).ToArray())],
            [.. methods.Select(method => round.Total(method).Outcome)],
            adjustment.KeepOutcomes ? round.FamilyOutcomes().Single() : default
        );
    }

    private sealed record Outcome(Type Route, double[][] Adjusted, MethodOutcome[] Totals, FamilyOutcome Family);

    private sealed class Input(double[] all, int families) : RoundInput(all.Length)
    {
        public override void ReadKeys(long firstRow, Span<double> keys) =>
            all.AsSpan((int)firstRow, keys.Length).CopyTo(keys);

        public override void ReadFamilies(long firstRow, Span<int> numbers)
        {
            for (int row = 0; row < numbers.Length; row++)
                numbers[row] = (int)((firstRow + row) / 3 % families);
        }
    }
}
