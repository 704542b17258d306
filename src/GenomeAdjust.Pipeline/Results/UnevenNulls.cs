using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>An estimate of pi0 takes null p-values for uniform, but those of some tests are seldom near 1.</summary>
internal static class UnevenNulls
{
    /// <summary>A warning where pi0 is far below twice the share of p-values above a half.</summary>
    public static Warning? Find(string subject, double pi0, double[] keys)
    {
        const int Enough = 200;
        double byHalf = Math.Min(1, 2.0 * keys.Count(key => key > 0.5) / keys.Length);
        double nearOne = keys.Count(key => key > 0.85);
        double expected = 0.15 * byHalf * keys.Length;
        return
            keys.Length >= Enough
            && pi0 < 0.7 * byHalf
            && nearOne < Math.Min(0.8 * expected, expected - 4 * Math.Sqrt(expected))
            ? new(
                Concern.UnevenNulls,
                $"{subject}: pi0 is estimated as {pi0:0.###}, but the p-values above 0.5 suggest "
                    + $"{byHalf:0.##}. They thin out towards 1, which null ones should not, so too many may "
                    + "pass. Give --pi0 1, or take bh."
            )
            : null;
    }
}
