namespace GenomeAdjust.Tests;

/// <summary>Seeded families of the shapes that break sorts and hulls.</summary>
internal static class Shapes
{
    public static readonly string[] Names =
    [
        "gwas",
        "signal",
        "ties",
        "equal",
        "zeros",
        "collinear",
        "convex",
        "geometric",
        "concave",
        "small",
        "narrow",
        "edges",
    ];

    public static double[] Make(string shape, int n, int seed = 1)
    {
        var random = new Random(seed);
        double U() => random.NextDouble();
        double[] edges = [0, 1, 1e-300, 0.05, 0.5, double.NaN, 1 - 1e-16];
        double[] p =
        [
            .. Enumerable
                .Range(1, n)
                .Select(i =>
                    shape switch
                    {
                        "gwas" => U() < 0.01 ? double.NaN : Math.Pow(U(), U() < 0.02 ? 12 : 1.1),
                        "signal" => Math.Pow(U(), U() < 0.5 ? 30 : 1),
                        "ties" => Math.Round(Math.Pow(U(), 3), 2),
                        "equal" => 0.01,
                        "zeros" => U() < 0.9 ? 0 : U(),
                        "collinear" => 0.05 * i / n,
                        "convex" => Math.Pow((double)i / n, 2),
                        "geometric" => Math.Exp(-25.0 * (n - i) / n) / 2,
                        "concave" => Math.Sqrt((double)i / n) / 20,
                        "small" => 1e-290 * Math.Pow(U(), 3),
                        "narrow" => U() < 0.01 ? U() : 0.01 + random.Next(5000) * 1e-17,
                        "edges" => edges[random.Next(edges.Length)],
                        _ => throw new ArgumentException(shape),
                    }
                ),
        ];
        random.Shuffle(p);
        return p;
    }
}
