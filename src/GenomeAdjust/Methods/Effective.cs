using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Methods;

/// <summary>
/// Bonferroni's or Šidák's method for a stated number of independent tests, which may have a fraction.
/// </summary>
internal sealed class Effective(Inequality inequality) : Procedure
{
    public override bool IsBonferroni => inequality == Inequality.Bonferroni;

    public double CriticalValue(double level, double tests) => inequality.Times(level, 1 / tests);

    public double Step(double key, double tests) => inequality.Times(key, tests);

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        for (int i = 0; i < adjusted.Length; i++)
            adjusted[i] = Math.Min(1, inequality.Times(slice.Keys[i], family.Multiplier * family.MeanWeight));
        return NullEstimate.None;
    }
}
