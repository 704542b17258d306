using System.Numerics;
using GenomeAdjust.Engine;

namespace GenomeAdjust.Filtering;

/// <summary>
/// The covariates of a family. The quantiles are of all its rows, but only those with a p-value are tests. One sort
/// serves both: the covariate of a row without a p-value is mirrored below 0.
/// </summary>
internal sealed class SortedCovariates(SortedFamily keys)
{
    private readonly long untested = keys.CountBelow(0);

    public long Rows => keys.Count;

    public long Tests => keys.Count - untested;

    public long Zeros => keys.CountBelow(double.Epsilon) - keys.CountBelow(-double.Epsilon);

    /// <summary>The mirror image is one step further out, so that 0 has one too. NaN stays as it is.</summary>
    public static Vector<double> Keys(Vector<double> p, Vector<double> covariates) =>
        Vector.ConditionalSelect(
            Vector.IsNaN(p) & ~Vector.IsNaN(covariates),
            -Vector.AsVectorDouble(Vector.AsVectorInt64(covariates) + Vector<long>.One),
            covariates
        );

    public long TestsFrom(double cutoff) => keys.Count - keys.CountBelow(cutoff);

    /// <summary>The covariate of a rank among all rows, counted from 1.</summary>
    public double AtRank(long rank)
    {
        // The search finds how many of the rows up to that rank are untested.
        long low = Math.Max(0, rank - Tests);
        for (long high = Math.Min(rank, untested); low < high;)
        {
            long middle = (low + high) / 2;
            (low, high) = OfUntested(middle + 1) < OfTest(rank - middle) ? (middle + 1, high) : (low, middle);
        }
        return Math.Max(low > 0 ? OfUntested(low) : 0, low < rank ? OfTest(rank - low) : 0);
    }

    private double OfTest(long rank) => keys.AtRank(untested + rank);

    private double OfUntested(long rank) => Math.BitDecrement(-keys.AtRank(untested + 1 - rank));
}
