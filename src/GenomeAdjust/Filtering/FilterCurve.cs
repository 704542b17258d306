using System.Numerics;
using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Filtering;

/// <summary>
/// The cut-off that independent filtering chose for a family. Rows whose covariate is less are left out.
/// </summary>
/// <param name="Cutoff">NaN for a family without rows.</param>
/// <param name="Quantile">The probability whose quantile it is.</param>
/// <param name="Filtered">The p-values that it leaves out.</param>
/// <param name="Discoveries">The results that are then below alpha.</param>
internal readonly record struct FilterChoice(double Cutoff, double Quantile, long Filtered, long Discoveries)
{
    public static FilterChoice None => new(double.NaN, double.NaN, 0, 0);
}

/// <summary>
/// Independent filtering as DESeq2 does it (Bourgon, Gentleman and Huber 2010): BH's discoveries at 50 cut-offs of a
/// covariate, and the first cut-off that comes near the best.
/// </summary>
internal sealed class FilterCurve
{
    public const int Steps = 50;

    /// <summary>With no more discoveries than this at any cut-off, the curve is noise.</summary>
    private const int TooFew = 10;

    private readonly double[] cutoffs;

    /// <summary>For each cut-off, the p-values that it keeps.</summary>
    private readonly double[] tests;
    private readonly long allTests;

    /// <param name="sorted">The keys of <see cref="SortedCovariates"/>. There is at least one.</param>
    /// <param name="contenders">The p-values below alpha, with their covariates as the payload.</param>
    /// <param name="alpha">The level.</param>
    public FilterCurve(SortedFamily sorted, SortedFamily contenders, double alpha)
    {
        var covariates = new SortedCovariates(sorted);
        double lowest = (double)covariates.Zeros / covariates.Rows;
        double highest = lowest < 0.95 ? 0.95 : 1;
        double spacing = (highest - lowest) / (Steps - 1);
        (Quantiles, cutoffs, tests) = (new double[Steps], new double[Steps], new double[Steps]);

        // A family without contenders has no discoveries at any cut-off, and takes the first.
        for (int step = 0; step < Steps; step++)
        {
            Quantiles[step] = step < Steps - 1 ? lowest + step * spacing : highest;
            if (step > 0 && contenders.Count == 0)
                continue;
            cutoffs[step] = Quantile.Of(Quantiles[step], covariates.Rows, covariates.AtRank);
            tests[step] = covariates.TestsFrom(cutoffs[step]);
        }
        allTests = covariates.Tests;
        Discoveries = contenders.Count == 0 ? new double[Steps] : CountDiscoveries(contenders, alpha);
    }

    public double[] Quantiles { get; }

    /// <summary>For each of them, how many of BH's results are strictly below alpha.</summary>
    public double[] Discoveries { get; }

    public FilterChoice Choose()
    {
        int step = ChosenStep();
        return new(cutoffs[step], Quantiles[step], allTests - (long)tests[step], (long)Discoveries[step]);
    }

    private int ChosenStep()
    {
        if (Discoveries.Max() <= TooFew || Quantiles[0] == 1)
            return 0;
        double[] fitted = Lowess.Fit(Quantiles, Discoveries, neighbours: Steps / 5);
        double best = fitted.Max();
        double noise = Math.Sqrt(
            Discoveries
                .Zip(fitted)
                .Where(point => point.First > 0)
                .Average(point => Math.Pow(point.First - point.Second, 2))
        );
        double[] bars = [best - noise, 0.9 * best, 0.8 * best];
        return bars.Select(bar => Array.FindIndex(Discoveries, found => found > bar)).FirstOrDefault(step => step >= 0);
    }

    /// <summary>
    /// Runs BH for all cut-offs side by side: each keeps its own rank, and the last at which n / i p is below alpha.
    /// </summary>
    private double[] CountDiscoveries(SortedFamily contenders, double alpha)
    {
        int width = Vector<double>.Count;
        double[] found = new double[Steps + width];
        double[] ranks = new double[Steps + width];
        double[] limits = [.. cutoffs, .. new double[width]];
        double[] sizes = [.. tests, .. new double[width]];

        void Count(ReadOnlySpan<double> keys, ReadOnlySpan<double> covariates)
        {
            for (int step = 0; step < Steps; step += width)
            {
                Vector<double> limit = new(limits, step);
                Vector<double> size = new(sizes, step);
                Vector<double> rank = new(ranks, step);
                Vector<double> last = new(found, step);
                for (int row = 0; row < keys.Length; row++)
                {
                    Vector<long> isKept = Vector.GreaterThanOrEqual(new Vector<double>(covariates[row]), limit);
                    rank += Vector.AsVectorDouble(isKept) & Vector<double>.One;
                    Vector<long> passes = Vector.LessThan(size / rank * Key.ToP(keys[row]), new Vector<double>(alpha));
                    last = Vector.ConditionalSelect(isKept & passes, rank, last);
                }
                rank.CopyTo(ranks, step);
                last.CopyTo(found, step);
            }
        }

        contenders.Visit(Count);
        return found[..Steps];
    }
}
