namespace GenomeAdjust.Tests;

/// <summary>Comparison by relative error: an absolute tolerance is blind at 1e-20.</summary>
internal static class Relative
{
    public static void Equal(double expected, double actual, double tolerance = 1e-12, string what = "")
    {
        if (expected.Equals(actual) || Math.Abs(expected - actual) / Math.Abs(expected) <= tolerance)
            return;
        Assert.Fail($"{what}: expected {expected:R}, got {actual:R} (relative tolerance {tolerance})");
    }

    public static void Equal(
        IReadOnlyList<double> expected,
        IReadOnlyList<double> actual,
        double tolerance = 1e-12,
        string what = ""
    )
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            if (!expected[i].Equals(actual[i]))
                Equal(expected[i], actual[i], tolerance, $"{what}[{i}]");
        }
    }
}
