using GenomeAdjust.Engine;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Groups;

/// <summary>The raw p-value up to which the rows of a family are significant.</summary>
internal static class RawThreshold
{
    /// <summary>
    /// It is the critical value of the last rank that is rejected, or of the first where none is. A method without such
    /// values gives the largest p-value that passed, and with weights there is no threshold.
    /// </summary>
    /// <param name="round">The round that adjusted the family.</param>
    /// <param name="method">The index of the method.</param>
    /// <param name="family">Its number.</param>
    /// <param name="level">The largest adjusted key of a significant row, or NaN.</param>
    /// <param name="found">The discoveries and their cut-off at that level, and the method's estimate.</param>
    public static double Of(Round round, int method, int family, double level, in MethodOutcome found)
    {
        Adjustment adjustment = round.Adjustment;
        long tests = adjustment.Tests(family, round.Plan.Counts[family]);
        if (double.IsNaN(level) || tests == 0 || !adjustment.RanksPValues)
            return double.NaN;
        if (level == Key.Zero)
            return level;
        long rank = Math.Max(1, found.Discoveries);
        double critical = adjustment.Procedures[method] switch
        {
            Multiplied steps => steps.CriticalValue(level, rank, tests),
            Adaptive adaptive => Adaptive.BenjaminiHochberg.CriticalValue(
                Key.Over(level, adaptive.Factor(found.Nulls.Share)),
                rank,
                tests
            ),
            Effective effective => effective.CriticalValue(
                level,
                adjustment.Multiplier(family, round.Plan.Counts[family])
            ),
            _ => double.NaN,
        };

        // Rounding may leave the critical value just below a p-value that passed.
        return double.MaxNumber(Math.Min(1, critical), found.Cutoff);
    }
}
