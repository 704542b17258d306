namespace GenomeAdjust.Learning;

/// <summary>
/// Independent hypothesis weighting (Ignatiadis and Huber 2021). The weights of a fold come from the p-values of the
/// other folds alone, which is why the error rate holds.
/// </summary>
/// <param name="counts">Those of a family, with at least two folds.</param>
/// <param name="alpha">The level at which the weights are to find most.</param>
/// <param name="isFamilywise">True for Bonferroni's method, and false for BH.</param>
internal sealed class WeightLearner(BinCounts counts, double alpha, bool isFamilywise)
{
    /// <summary>Every test keeps this weight, so that a tiny p-value passes in any bin.</summary>
    private const double LeastWeight = 0.01;

    /// <summary>How far the curves are smoothed over neighbouring bins, as a share of the covariate's range.</summary>
    private static readonly double[] Bandwidths = [1.0 / 4, 1.0 / 8, 1.0 / 16, 1.0 / 32, 0];

    private readonly double tests = counts.Tests;
    private readonly double[][] sizes = [.. Enumerable.Range(0, Mark.Folds).Select(counts.Sizes)];

    /// <summary>[fold][bin]. Those of a fold's tests have a mean of 1.</summary>
    public double[][] Learn()
    {
        // [bandwidth][fold][other fold]: the weights of the first where neither has a say.
        double[][][][] trials = [.. Bandwidths.Select(Trials)];
        double[][] weights = [.. sizes.Select(_ => Even())];
        foreach (int fold in counts.Folds)
        {
            int[] others = Without(fold, fold);
            double[][] candidates = [Even(), .. trials.Select(trial => trial[fold][fold])];

            // With two folds there is no third to try the candidates on, so each counts the same.
            double[] found = others.Length == 1
                ? new double[candidates.Length]
                :
                [
                    Discoveries(others, _ => Even()),
                    .. trials.Select(trial => Discoveries(others, other => trial[other][fold])),
                ];
            weights[fold] = Blend(candidates, found);
        }
        return weights;
    }

    /// <summary>
    /// The mean of the candidates, in which one counts the less, the fewer it found. Counts that differ by less than
    /// their noise, which goes with the square root, count about the same.
    /// </summary>
    private double[] Blend(double[][] candidates, double[] found)
    {
        double best = found.Max();
        double noise = Math.Sqrt(best) / 4;
        double[] shares = Array.ConvertAll(found, count => count == best ? 1 : Math.Exp((count - best) / noise));
        double Mean(int bin) => candidates.Zip(shares, (weights, share) => weights[bin] * share).Sum() / shares.Sum();
        return [.. Enumerable.Range(0, counts.Bins).Select(Mean)];
    }

    private double[] Even() => [.. Enumerable.Repeat(1.0, counts.Bins)];

    private int[] Without(int fold, int other) => Array.FindAll(counts.Folds, rest => rest != fold && rest != other);

    private double[][][] Trials(double bandwidth)
    {
        var curves = new Curves(counts, bandwidth);
        double[][][] weights = [.. sizes.Select(_ => new double[Mark.Folds][])];
        foreach (int fold in counts.Folds)
        {
            foreach (int other in counts.Folds.Where(other => other >= fold))
            {
                Segment[] segments = Without(fold, other) is [_, ..] rest ? curves.Of(rest) : [];
                weights[fold][other] = Weights(segments, sizes[fold]);
                weights[other][fold] = Weights(segments, sizes[other]);
            }
        }
        return weights;
    }

    /// <summary>
    /// Raises each bin's threshold along its curve, the steepest segments first, for as long as the expected false
    /// discoveries are allowed. The weights are those thresholds.
    /// </summary>
    private double[] Weights(ReadOnlySpan<Segment> segments, double[] inBins)
    {
        double inFold = inBins.Sum();
        double[] thresholds = new double[inBins.Length];
        double allowed = isFamilywise ? alpha * inFold / tests : 0;
        double share = 1;
        for (int count; share == 1 && !segments.IsEmpty; segments = segments[count..])
        {
            // Segments of one slope are equally good, and advance together.
            double slope = segments[0].Slope;
            double nulls = 0;
            for (count = 0; count < segments.Length && segments[count].Slope == slope; count++)
                nulls += inBins[segments[count].Bin] * segments[count].Width;

            // Under BH, each discovery allows alpha more false ones.
            double cost = nulls * (isFamilywise ? 1 : 1 - alpha * slope);
            share = cost <= allowed ? 1 : allowed / cost;
            allowed -= cost;
            foreach (Segment segment in segments[..count])
                thresholds[segment.Bin] += share * segment.Width;
        }
        double mean = thresholds.Zip(inBins, (threshold, size) => threshold * size).Sum() / inFold;
        return mean > 0 ? Array.ConvertAll(thresholds, t => LeastWeight + (1 - LeastWeight) * t / mean) : Even();
    }

    /// <summary>About how many the weighted method finds in some folds.</summary>
    private double Discoveries(int[] folds, Func<int, double[]> weights)
    {
        double[][] shifts =
        [
            .. folds.Select(fold => Array.ConvertAll(weights(fold), weight => PCells.PerDecade * Math.Log10(weight))),
        ];
        double Passing(double threshold)
        {
            double place = PCells.Place(threshold);
            double passing = 0;
            for (int f = 0; f < folds.Length; f++)
            {
                for (int bin = 0; bin < counts.Bins; bin++)
                    passing += counts.UpTo(folds[f], bin, place + shifts[f][bin]);
            }
            return passing;
        }

        if (isFamilywise)
            return Passing(alpha / tests);

        // BH's number is the largest R of which R pass at alpha R / m. From above, each step comes nearer to it.
        double all = folds.Sum(fold => sizes[fold].Sum());
        double found = all;
        while (found > 0 && Passing(alpha * found / all) is var fewer && fewer < found - 0.01)
            found = fewer;
        return found;
    }
}
