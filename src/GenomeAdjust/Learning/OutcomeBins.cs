using GenomeAdjust.Filtering;

namespace GenomeAdjust.Learning;

/// <summary>
/// Learning finds any way in which a column follows the results: by its size or its sign, or by a word such as
/// "significant". Each leaves a bin without the large p-values that the others have.
/// </summary>
internal static class OutcomeBins
{
    /// <summary>The cells that end at about 0.2 and at 0.75.</summary>
    private const int BeforeMiddle = PCells.Count - 12;
    private const int BeforeTop = PCells.Count - 3;

    /// <summary>Linked tests may fill a bin with one p-value, but not in every fold.</summary>
    public static bool AreIn(BinCounts counts)
    {
        LargeP[][] bins =
        [
            .. Enumerable
                .Range(0, counts.Bins)
                .Select(bin => counts.Folds.Select(fold => In(counts.UpTo(fold, bin))).Where(f => f.All > 0).ToArray()),
        ];
        LargeP[] totals = [.. bins.Select(folds => folds.Aggregate(default(LargeP), (sum, fold) => sum.Plus(fold)))];
        LargeP all = totals.Aggregate((sum, bin) => sum.Plus(bin));
        return bins.Zip(totals)
            .Any(bin =>
                bin.First.Length > 1
                && Array.TrueForAll(bin.First, fold => fold.Top <= 0.7 * fold.Expected)
                && DependenceTest.OfSelection(bin.Second, all.Minus(bin.Second)) == Dependence.Outcome
            );
    }

    /// <summary>Among many families, a few may look so by chance.</summary>
    public static bool Prevail(IEnumerable<Lesson> families) =>
        families.Count(lesson => lesson == Lesson.FromOutcome) is var outcomes
        && outcomes > 0
        && 9L * outcomes >= families.Count(lesson => lesson == Lesson.Learnt);

    private static LargeP In(ReadOnlySpan<double> upTo)
    {
        ReadOnlySpan<double> ends = PCells.UpperEnds;
        double density = (upTo[BeforeTop] - upTo[BeforeMiddle]) / (ends[BeforeTop] - ends[BeforeMiddle]);
        return new(upTo[^1], upTo[^1] - upTo[BeforeTop], density * (1 - ends[BeforeTop]));
    }
}
