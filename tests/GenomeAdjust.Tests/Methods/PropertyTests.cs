using CsCheck;
using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tests;

/// <summary>These tests change the vector width of the whole process, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(VectorWidths), DisableParallelization = true)]
public class VectorWidths;

[Collection(nameof(VectorWidths))]
public sealed class PropertyTests : IDisposable
{
    private static readonly string[] Names = [.. Oracle.Basic, "hommel-robust"];
    private static readonly Method[] Scalable = [.. Method.All.Where(method => method != Method.Rom)];
    private readonly int widest = VectorWidth.Lanes;

    public static TheoryData<string> AllShapes => [.. Shapes.Names];

    public void Dispose() => VectorWidth.Lanes = widest;

    [Theory, MemberData(nameof(AllShapes))]
    public void Every_method_equals_its_oracle_at_every_vector_width(string shape)
    {
        foreach (int n in Enumerable.Range(1, 19).Concat([31, 32, 33, 127, 128, 129, 511, 512, 513, 2500]))
        {
            double[] p = Shapes.Make(shape, n, seed: n);
            long? tests = n % 3 == 0 ? n + 40 : null;
            double[][] expected = [.. Names.Select(name => Oracle.Adjust(name, p, tests))];
            foreach (int lanes in new[] { 1, 2, 4, 8 })
            {
                VectorWidth.Lanes = lanes;
                double[][] actual = PValues.AdjustMany(
                    p,
                    [.. Names.Select(Method.Parse)],
                    new AdjustOptions { Tests = tests }
                );
                for (int m = 0; m < Names.Length; m++)
                {
                    double tolerance = Names[m] is "bh" or "holm" or "hochberg" or "bonferroni" ? 0 : 1e-12;
                    Relative.Equal(expected[m], actual[m], tolerance, $"{Names[m]}, n = {n}, {lanes} lanes");
                }
            }
        }
    }

    [Theory, MemberData(nameof(AllShapes))]
    public void Threads_ranges_and_row_order_change_no_bit(string shape)
    {
        double[] p = Shapes.Make(shape, 6000);
        foreach (long? tests in new long?[] { null, 7000, 3_000_000_000 })
        {
            double[][] whole = PValues.AdjustMany(p, Scalable, new AdjustOptions { Threads = 1, Tests = tests });
            foreach (int size in new[] { 37, 300, 2999, 5999 })
            {
                var options = new AdjustOptions
                {
                    Threads = 3,
                    Tests = tests,
                    Sizes = new RangeSizes(size, size),
                };
                double[][] cut = PValues.AdjustMany([.. p.Reverse()], Scalable, options);
                for (int m = 0; m < whole.Length; m++)
                    Relative.Equal(whole[m], [.. cut[m].Reverse()], 0, $"{Scalable[m]} in ranges of {size}");
            }
        }
    }

    [Theory, MemberData(nameof(AllShapes))]
    public void The_vector_width_changes_no_bit_of_a_method_without_logarithms(string shape)
    {
        Method[] methods =
        [
            .. Scalable.Where(m => !m.Name.Contains("sidak", StringComparison.Ordinal) && m != Method.Finner),
        ];
        double[] p = Shapes.Make(shape, 70_001);
        double[][] expected = PValues.AdjustMany(p, methods);
        foreach (int lanes in new[] { 1, 2, 4, 8 })
        {
            VectorWidth.Lanes = lanes;
            double[][] actual = PValues.AdjustMany(p, methods);
            for (int m = 0; m < methods.Length; m++)
                Relative.Equal(expected[m], actual[m], 0, methods[m].Name);
        }
        Relative.Equal(Oracle.Adjust("bh", p), expected[Array.IndexOf(methods, Method.BH)], 0);
    }

    [Fact]
    public void Hommel_is_closed_testing_by_brute_force() =>
        Gen.OneOf(Gen.Double.Unit, Gen.Int[0, 12].Select(i => i / 120.0), Gen.Int[0, 300].Select(e => Math.Pow(10, -e)))
            .Array[1, 10]
            .Sample(
                p => Relative.Equal(Oracle.ClosedSimes(p), PValues.Adjust(p, Method.Hommel)),
                seed: "0000000000000",
                iter: 1000,
                threads: 1
            );

    [Theory, MemberData(nameof(AllShapes))]
    public void Each_method_is_at_least_as_strict_as_the_one_before(string shape)
    {
        double[] p = Shapes.Make(shape, 50_000);
        double[][] chain =
        [
            p,
            .. PValues.AdjustMany(p, [Method.Hommel, Method.Hochberg, Method.Holm, Method.Bonferroni]),
        ];
        for (int step = 1; step < chain.Length; step++)
            Assert.DoesNotContain(Enumerable.Range(0, p.Length), i => chain[step - 1][i] > chain[step][i]);
    }

    [Theory, MemberData(nameof(AllShapes))]
    public void Weighted_methods_equal_their_oracle_however_the_family_is_cut(string shape)
    {
        double[] p = Shapes.Make(shape, 1500);
        var random = new Random(5);
        double[] weights =
        [
            .. p.Select(_ =>
                random.Next(10) switch
                {
                    0 => 0,
                    1 => 1e-25 * random.NextDouble(),
                    _ => 7 * random.NextDouble(),
                }
            ),
        ];
        foreach (Method method in Method.All.Where(m => m.TakesWeights))
        {
            double[] whole = PValues.Adjust(p, method, new AdjustOptions { Weights = weights });
            Relative.Equal(Oracle.Weighted(method.Name, p, weights), whole, 1e-12, method.Name);
            Relative.Equal(
                whole,
                PValues.Adjust(p, method, new AdjustOptions { Weights = weights, Sizes = new(64, 64) }),
                0,
                method.Name
            );
        }
    }

    [Theory, MemberData(nameof(AllShapes))]
    public void The_summary_follows_the_definitions(string shape)
    {
        double[] p = Shapes.Make(shape, 700);
        double[] sorted = [.. p.Where(x => !double.IsNaN(x)).Order()];
        int n = sorted.Length;
        double Simes(int m) => sorted[^m..].Select((x, k) => (double)m / (k + 1) * x).Min();
        int j = Enumerable.Range(1, n).LastOrDefault(m => Simes(m) > 0.05);
        foreach (int size in new[] { 40, 1000 })
        {
            FamilySummary summary = PValues.Summarize(p, new AdjustOptions { Sizes = new(size, size) });
            Assert.Equal(
                (n, Simes(n), Math.Min(1, n * sorted[0]), n - j),
                (summary.Tests, summary.Simes, summary.Bonferroni, summary.TrueDiscoveries)
            );
        }
    }
}
