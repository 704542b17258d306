using GenomeAdjust.Engine;
using GenomeAdjust.Filtering;
using GenomeAdjust.Methods.LocalFdr;
using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>
/// The doubts about a call on arrays. Each is a line that ends in its name, as the program's warnings do.
/// </summary>
internal static class CallWarnings
{
    public static IEnumerable<string> Of(Round round, Method method)
    {
        if (round.Plan.Ranges is [])
            yield break;
        MethodTotal total = round.Total(0);
        if (total.WithoutPi0 > 0)
            yield return $"{method}: pi0 cannot be estimated in {total.WithoutPi0} of {round.Families} "
                + "families, where p-values near 1 are too few. It is taken as 1 "
                + $"there{(method == Method.LocalFdr ? "" : ", which gives BH")}; pi0 sets another value. "
                + "[no-null-share]";
        if (
            method == Method.LocalFdr
            && round.Plan.Counts.Any(count => count is > 0 and < LocalFdrProcedure.EnoughForDensity)
        )
            yield return $"lfdr: a family has fewer than {LocalFdrProcedure.EnoughForDensity} p-values. The "
                + "density of so few is a guess, and so are the results. [small-families]";
        if (total.Outcome.Nulls.IsWithoutSpline)
            yield return "lfdr: the spline through the density swings, so straight lines take its place. The "
                + "results are not those of R's qvalue package. [without-spline]";
    }

    /// <summary>A warning where weights or a filter follow the results, or null.</summary>
    public static string? OfCovariate(
        string name,
        ReadOnlySpan<double> p,
        ReadOnlySpan<double> values,
        PValueScale scale
    )
    {
        var random = new Random(1);
        Span<double> key = [0];
        var sample = new (double Key, double Value)[Math.Min(values.Length, DependenceTest.SampleRows)];
        for (int place = 0; place < sample.Length; place++)
        {
            int row = random.Next(
                (int)((long)place * p.Length / sample.Length),
                (int)((place + 1L) * p.Length / sample.Length)
            );
            key[0] = p[row];
            long rounded = 0;
            sample[place] = (Scales.ToKeys(key, scale, ref rounded) < 0 ? key[0] : double.NaN, values[row]);
        }
        return DependenceTest.Of(sample) >= Dependence.Likely
            ? $"{name} follows the p-values where they are large, as an effect or a statistic does. Then no "
                + "error rate holds: it must be fixed before the results are seen. [dependent-covariate]"
            : null;
    }
}
