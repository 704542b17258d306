namespace GenomeAdjust.Tests;

/// <summary>Each method as its definition reads, with no regard for speed and none of the product's code.</summary>
internal static class Oracle
{
    public static readonly string[] Basic =
    [
        "bonferroni",
        "sidak",
        "holm",
        "holm-sidak",
        "finner",
        "hochberg",
        "hochberg-sidak",
        "hommel",
        "bh",
        "by",
    ];

    public static double[] Adjust(string method, double[] p, long? tests = null) =>
        InRankOrder(
            p,
            sorted =>
            {
                if (method.StartsWith("hommel", StringComparison.Ordinal))
                    return Wright(
                        [.. sorted, .. Enumerable.Repeat(1.0, (int)((tests ?? sorted.Length) - sorted.Length))],
                        method != "hommel"
                    );
                double n = tests ?? sorted.Length;
                double harmonic = method == "by" ? Harmonic((long)n) : 1;
                double[] Steps(Func<double, double, double> step) =>
                    [.. sorted.Select((value, index) => step(value, index + 1))];
                return method switch
                {
                    "bonferroni" => Steps((x, _) => n * x),
                    "sidak" => Steps((x, _) => Sidak(x, n)),
                    "holm" => Down(Steps((x, i) => (n - i + 1) * x)),
                    "holm-sidak" => Down(Steps((x, i) => Sidak(x, n - i + 1))),
                    "finner" => Down(Steps((x, i) => Sidak(x, n / i))),
                    "hochberg" => Up(Steps((x, i) => (n - i + 1) * x)),
                    "hochberg-sidak" => Up(Steps((x, i) => Sidak(x, n - i + 1))),
                    "bh" or "by" => Up(Steps((x, i) => harmonic * n / i * x)),
                    _ => throw new ArgumentException(method),
                };
            }
        );

    public static double[] Weighted(string method, double[] p, double[] weights)
    {
        int[] present = [.. Enumerable.Range(0, p.Length).Where(i => !double.IsNaN(p[i]))];
        double mean = present.Average(i => weights[i]);
        double[] q =
        [
            .. p.Select(
                (x, i) =>
                    double.IsNaN(x) ? x
                    : weights[i] == 0 ? double.PositiveInfinity
                    : x / (weights[i] / mean)
            ),
        ];
        if (method != "holm")
            return Adjust(method, q);
        double[] w = [.. present.OrderBy(i => q[i]).Select(i => weights[i] / mean)];
        return InRankOrder(q, sorted => Down([.. sorted.Select((x, i) => w[i] == 0 ? 1 : x * w.Skip(i).Sum())]));
    }

    /// <summary>The least estimated rate of any threshold that lets each p-value pass.</summary>
    public static double[] PermutationFdr(double[] p, double[] permuted, int runs)
    {
        double[] thresholds = [.. p.Where(x => !double.IsNaN(x)).Distinct()];
        double[] rates = Array.ConvertAll(thresholds, t => (1.0 + UpTo(permuted, t)) / (runs * UpTo(p, t)));
        var least = thresholds.ToDictionary(x => x, x => rates.Where((_, i) => thresholds[i] >= x).Append(1).Min());
        return Array.ConvertAll(p, x => least.GetValueOrDefault(x, double.NaN));

        static double UpTo(double[] values, double threshold)
        {
            int count = 0;
            foreach (double value in values)
                count += value <= threshold ? 1 : 0;
            return count;
        }
    }

    /// <summary>The largest Simes' p-value over every subset that holds each hypothesis.</summary>
    public static double[] ClosedSimes(double[] p)
    {
        double[] adjusted = new double[p.Length];
        for (int set = 1; set < 1 << p.Length; set++)
        {
            int[] members = [.. Enumerable.Range(0, p.Length).Where(i => (set >> i & 1) == 1)];
            double simes = members.Select(i => p[i]).Order().Select((x, k) => members.Length * x / (k + 1)).Min();
            foreach (int i in members)
                adjusted[i] = Math.Max(adjusted[i], simes);
        }
        return adjusted;
    }

    public static double Harmonic(long n)
    {
        double sum = 0;
        for (long k = n; k > 0; k--)
            sum += 1.0 / k;
        return sum;
    }

    /// <summary>Wright 1992: for each m, raise the m largest to s(m), and the rest to min(s(m), m p).</summary>
    private static double[] Wright(double[] sorted, bool robust)
    {
        int n = sorted.Length;
        double[] adjusted = [.. sorted];
        for (int m = 1; m <= n; m++)
        {
            double size = robust ? m * Harmonic(m) : m;
            double simes = double.PositiveInfinity;
            for (int k = 1; k <= m; k++)
                simes = Math.Min(simes, size * sorted[n - m + k - 1] / k);
            for (int i = 0; i < n; i++)
                adjusted[i] = Math.Max(adjusted[i], i >= n - m ? simes : Math.Min(simes, size * sorted[i]));
        }
        return adjusted;
    }

    /// <summary>1 - (1 - p)^k through atanh and tanh, which keep their digits near 0.</summary>
    private static double Sidak(double p, double k)
    {
        double t = Math.Tanh(k * Math.Atanh(p / (2 - p)));
        return 2 * t / (1 + t);
    }

    private static double[] InRankOrder(double[] p, Func<double[], double[]> adjustSorted)
    {
        int[] order = [.. Enumerable.Range(0, p.Length).Where(i => !double.IsNaN(p[i])).OrderBy(i => p[i])];
        double[] adjusted = adjustSorted([.. order.Select(i => p[i])]);
        double[] result = [.. p];
        for (int rank = 0; rank < order.Length; rank++)
            result[order[rank]] = Math.Min(1, adjusted[rank]);
        return result;
    }

    private static double[] Down(double[] steps)
    {
        for (int i = 1; i < steps.Length; i++)
            steps[i] = Math.Max(steps[i], steps[i - 1]);
        return steps;
    }

    private static double[] Up(double[] steps)
    {
        for (int i = steps.Length - 2; i >= 0; i--)
            steps[i] = Math.Min(steps[i], steps[i + 1]);
        return steps;
    }
}
