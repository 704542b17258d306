using GenomeAdjust.Traits;

namespace GenomeAdjust.Tests;

/// <summary>
/// A seeded simulation with independent tests: each method holds the rate it claims, and raw p-values do not.
/// </summary>
public class ErrorRateTests
{
    private const int Runs = 3000;
    private const double Alpha = 0.05;

    /// <summary>The local FDR is an estimate for each test, and claims no rate for a family.</summary>
    public static TheoryData<string> Methods =>
        [
            .. Method.All.Except([Method.LocalFdr]).Select(method => method.Name),
            "westfall-young",
            "weighted holm",
            "weighted bh",
        ];

    [Theory, MemberData(nameof(Methods))]
    [Trait("Length", "Long")]
    public void The_claimed_rate_holds(string name)
    {
        // Finner's method claims its rate only where every null is true, and q-values need many tests.
        (int nulls, int effects) = name switch
        {
            "finner" => (20, 0),
            "qvalue" => (900, 100),
            _ => (20, 5),
        };
        var random = new Random(7);
        var options = new AdjustOptions
        {
            Weights = name.StartsWith("weighted", StringComparison.Ordinal)
                ? Shapes.Make("concave", nulls + effects)
                : default,
        };
        Method Choose() =>
            name == "westfall-young"
                ? Method.WestfallYoung([.. Enumerable.Range(0, 99).Select(_ => Draw(random, nulls + effects, 0).Min())])
                : Method.Parse(name.Split(' ')[^1]);
        bool falseDiscoveryRate = Choose().Controls.StartsWith("false", StringComparison.Ordinal);

        (double rate, double error) = Simulate(
            nulls,
            effects,
            falseDiscoveryRate,
            p => PValues.Adjust(p, Choose(), options)
        );
        Assert.InRange(rate, Alpha / 10, Alpha + 3 * error);
        (rate, error) = Simulate(nulls, effects, falseDiscoveryRate, p => p);
        Assert.True(rate - 3 * error > 2 * Alpha, $"raw p-values err at {rate}");
    }

    private static double[] Draw(Random random, int nulls, int effects) =>
        [.. Enumerable.Range(0, nulls + effects).Select(i => Math.Pow(random.NextDouble(), i < nulls ? 1 : 12))];

    private static (double Rate, double StandardError) Simulate(
        int nulls,
        int effects,
        bool share,
        Func<double[], double[]> adjust
    )
    {
        var random = new Random(11);
        double[] errors =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(_ =>
                {
                    double[] adjusted = adjust(Draw(random, nulls, effects));
                    double wrong = adjusted.Take(nulls).Count(p => p <= Alpha);
                    return wrong == 0 ? 0
                        : share ? wrong / adjusted.Count(p => p <= Alpha)
                        : 1;
                }),
        ];
        double mean = errors.Average();
        return (mean, Math.Sqrt(errors.Average(e => (e - mean) * (e - mean)) / Runs));
    }
}
