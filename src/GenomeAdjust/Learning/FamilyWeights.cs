using System.Runtime.CompilerServices;
using GenomeAdjust.Engine;

namespace GenomeAdjust.Learning;

/// <summary>What came of a family's learning.</summary>
internal enum Lesson
{
    Learnt,

    /// <summary>It has too few tests, or too few values of the covariate.</summary>
    OneBin,
    OneFold,

    /// <summary>Weights were learnt, but the covariate seems to be a result of the tests.</summary>
    FromOutcome,
}

/// <summary>A <see cref="Stretch"/> with the tests of its bin, and its weight in each fold.</summary>
internal readonly struct WeightedStretch(double start, int bin, long testsInBin, FoldWeights weights)
{
    public readonly FoldWeights Weights = weights;

    public double Start => start;

    public int Bin => bin;

    public long TestsInBin => testsInBin;
}

/// <summary>NaN for a fold that has no test in the bin.</summary>
[InlineArray(Mark.Folds)]
internal struct FoldWeights
{
    private double first;
}

/// <summary>The learnt weights of a family. One that has no stretches is not weighted.</summary>
internal readonly record struct FamilyWeights(Lesson Lesson, ArraySegment<WeightedStretch> Stretches)
{
    public int Bins => Stretches.Count == 0 ? 1 : Stretches.Max(stretch => stretch.Bin) + 1;

    /// <param name="marks">Those of the family's tests.</param>
    /// <param name="method">Bonferroni's or BH.</param>
    /// <param name="alpha">Its level.</param>
    /// <param name="workers">They count the tests.</param>
    public static FamilyWeights Learn(SortedFamily marks, Method method, double alpha, Workers workers)
    {
        var bins = new Bins(marks);
        if (bins.Count < 2)
            return new(Lesson.OneBin, ArraySegment<WeightedStretch>.Empty);
        var counts = new BinCounts(marks, bins, workers);
        if (counts.Folds.Length < 2)
            return new(Lesson.OneFold, ArraySegment<WeightedStretch>.Empty);

        double[][] weights = new WeightLearner(counts, alpha, isFamilywise: method == Method.Bonferroni).Learn();
        WeightedStretch Weighted(Stretch stretch)
        {
            var own = default(FoldWeights);
            long tests = 0;
            for (int fold = 0; fold < Mark.Folds; fold++)
            {
                long inFold = (long)counts.UpTo(fold, stretch.Bin)[^1];
                own[fold] = inFold > 0 ? weights[fold][stretch.Bin] : double.NaN;
                tests += inFold;
            }
            return new(stretch.Start, stretch.Bin, tests, own);
        }

        return new(
            OutcomeBins.AreIn(counts) ? Lesson.FromOutcome : Lesson.Learnt,
            bins.Stretches.Select(Weighted).ToArray()
        );
    }

    /// <summary>Puts its weight in the place of each complete mark.</summary>
    public static void Replace(Span<double> marks, ReadOnlySpan<int> families, ReadOnlySpan<FamilyWeights> all)
    {
        for (int start = 0, run; start < marks.Length; start += run)
        {
            run = families[start..].IndexOfAnyExcept(families[start]) is >= 0 and var end ? end : marks.Length - start;
            all[Math.Max(0, families[start])].Replace(marks.Slice(start, run));
        }
    }

    private void Replace(Span<double> marks)
    {
        ReadOnlySpan<WeightedStretch> stretches = Stretches;
        foreach (ref double mark in marks)
        {
            if (double.IsNaN(mark))
                continue;

            // This search has no branch, which covariates in no order would take at random.
            int last = 0;
            for (int open = stretches.Length, half; open > 1; open -= half)
                last += (half = open / 2) & -(stretches[last + half].Start <= mark ? 1 : 0);
            mark = stretches.IsEmpty ? 1 : stretches[last].Weights[Mark.FoldOf(mark)];
        }
    }
}
