using System.Numerics;

namespace GenomeAdjust.Tests;

/// <summary>p-values below the range of a double, against exact fractions.</summary>
public class TinyValueTests
{
    private static readonly string[] Names = [.. Oracle.Basic, "hommel-robust", "tsbh"];

    [Theory]
    [InlineData(300, 320)]
    [InlineData(400, 402)]
    [InlineData(305, 310)]
    [InlineData(30, 2000)]
    public void Every_method_keeps_nine_digits(int leastExponent, int mostExponent)
    {
        var random = new Random(leastExponent);
        for (int trial = 0; trial < 12; trial++)
        {
            Fraction[] p =
            [
                .. Enumerable
                    .Range(0, 24)
                    .Select(_ => new Fraction(
                        random.Next(1, 40),
                        BigInteger.Pow(10, random.Next(leastExponent, mostExponent))
                    ))
                    .Order(),
            ];
            var options = new AdjustOptions { Scale = PValueScale.Log10, Sizes = trial % 2 == 0 ? new(5, 5) : new() };
            double[][] actual = PValues.AdjustMany(
                [.. p.Select(x => x.Log10)],
                [.. Names.Select(Method.Parse)],
                options
            );
            for (int m = 0; m < Names.Length; m++)
            {
                double[] expected = [.. Exact(Names[m], p).Select(x => x.Log10)];
                for (int i = 0; i < p.Length; i++)
                    Relative.Equal(1, Math.Pow(10, actual[m][i] - expected[i]), 1e-10, Names[m]);
            }
        }
    }

    [Fact]
    public void Tiny_and_ordinary_values_share_a_family()
    {
        var options = new AdjustOptions { Scale = PValueScale.NegativeLog10 };
        double[] p = [400, 350, double.PositiveInfinity, Math.Log10(2)];
        double[] bh = [400 - Math.Log10(2), 350 - Math.Log10(4 / 3.0), double.PositiveInfinity, Math.Log10(2)];
        double[] hommel = [400 - Math.Log10(3), 350 - Math.Log10(2), double.PositiveInfinity, Math.Log10(2)];
        Relative.Equal(bh, PValues.Adjust(p, Method.BH, options), 1e-15);
        Relative.Equal(hommel, PValues.Adjust(p, Method.Hommel, options), 1e-15);
        Relative.Equal([1e-320 * 2, 0.5], PValues.Adjust([1e-320, 0.5], Method.Holm), 0);
    }

    /// <summary>Below 1e-20, 1 - (1 - p)^k and k p agree to more digits than are checked.</summary>
    private static Fraction[] Exact(string method, Fraction[] p)
    {
        int n = p.Length;
        Fraction Harmonic(int m) =>
            Enumerable
                .Range(1, m)
                .Aggregate(new Fraction(0, 1), (sum, k) => new(sum.Top * k + sum.Bottom, sum.Bottom * k));
        if (method.StartsWith("hommel", StringComparison.Ordinal))
        {
            Fraction[] sizes =
            [
                .. Enumerable
                    .Range(1, n)
                    .Select(m => new Fraction(m, 1) * (method == "hommel" ? new(1, 1) : Harmonic(m))),
            ];
            Fraction[] simes =
            [
                .. sizes.Select((size, m) => p[^(m + 1)..].Select((x, k) => x * size * new Fraction(1, k + 1)).Min()),
            ];
            return [.. p.Select(x => sizes.Select((size, m) => new[] { simes[m], size * x }.Min()).Max())];
        }
        Fraction[] steps =
        [
            .. p.Select(
                (x, i) =>
                    x
                    * method switch
                    {
                        "bonferroni" or "sidak" => new Fraction(n, 1),
                        "finner" or "bh" or "tsbh" => new(n, i + 1),
                        "by" => new Fraction(n, i + 1) * Harmonic(n),
                        _ => new(n - i, 1),
                    }
            ),
        ];
        bool down = method is "holm" or "holm-sidak" or "finner";
        return [.. steps.Select((_, i) => down ? steps[..(i + 1)].Max() : steps[i..].Min())];
    }

    private readonly record struct Fraction(BigInteger Top, BigInteger Bottom) : IComparable<Fraction>
    {
        public double Log10 => BigInteger.Log10(Top) - BigInteger.Log10(Bottom);

        public static Fraction operator *(Fraction a, Fraction b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

        public int CompareTo(Fraction other) => (Top * other.Bottom).CompareTo(other.Top * Bottom);
    }
}
