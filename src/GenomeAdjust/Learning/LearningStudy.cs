using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Foreign;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Learning;

/// <summary>Learns weights for a caller's p-values.</summary>
internal sealed class LearningStudy
{
    private readonly LearningDesign design;
    private readonly AdjustOptions options;

    /// <summary>Checks the call.</summary>
    public LearningStudy(int rows, LearningDesign design, AdjustOptions options)
    {
        if (Fault(rows, design, options) is { } fault)
            throw new ArgumentException(fault, nameof(design)).Blaming("weight_by");
        (this.design, this.options) = (design, options);
        Weights = new double[rows];
    }

    /// <summary>NaN for a row that is no test. They are there once <see cref="Learn"/> has run.</summary>
    public double[] Weights { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Why weights cannot be learnt for a method, or null.</summary>
    public static string? MethodFault(Method method) =>
        method == Method.BH || method == Method.Bonferroni
            ? null
            : $"Weights are learnt for bh or for bonferroni, and not for {method}.";

    /// <summary>Fills in the weights, and returns the rows, whose payload they are.</summary>
    public RoundInput Learn(RoundInput rows, LibraryRound.Runner run)
    {
        var marks = new Rekeyed(rows, (firstRow, values) => ReadMarks(rows, firstRow, values));
        Round round = run(Adjustment.Sorting, marks);
        FamilyWeights[] families =
        [
            .. SortedFamily
                .Map(round, Assignment.All, (family, workers) =>
                    FamilyWeights.Learn(family, design.Method, options.Alpha, workers)
                )
                .SelectMany(some => some.Results),
        ];
        SortedFamily.DropAll(round);
        Judge([.. families.Where((_, family) => round.Plan.Counts[family] > 0).Select(family => family.Lesson)]);
        round.Workers.Run(round.Plan.Blocks(0), block =>
        {
            int first = block * round.Plan.BlockRows;
            Span<double> weights = Weights.AsSpan(first, round.Plan.RowsIn(0, block));
            using Scratch<int> numbers = Scratch.Of<int>(weights.Length);
            numbers.Span.Clear();
            if (families.Length > 1)
                rows.ReadFamilies(first, numbers.Span);
            marks.ReadKeys(first, weights);
            FamilyWeights.Replace(weights, numbers.Span, families);
        });
        return rows;
    }

    private static string? Fault(int rows, LearningDesign design, AdjustOptions options) =>
        options is { Tests: not null } or { EffectiveTests: not null } or { Weights.IsEmpty: false }
            ? "Learnt weights take no other weights, and no stated number of tests."
        : !design.Covariate.IsEmpty && !design.Categories.IsEmpty ? "Give a covariate or categories, and not both."
        : design.Covariate.Length + design.Categories.Length is var count && count != rows
            ? $"There are {count} covariates for {rows} p-values."
        : !design.Folds.IsEmpty && design.Folds.Length != rows
            ? $"There are {design.Folds.Length} folds for {rows} p-values."
        : MethodFault(design.Method);

    private void ReadMarks(RoundInput rows, long firstRow, Span<double> marks)
    {
        ReadOnlySpan<double> numbers = design.Covariate.Span;
        ReadOnlySpan<int> categories = design.Categories.Span;
        ReadOnlySpan<int> folds = design.Folds.Span;
        for (int i = 0, row = (int)firstRow; i < marks.Length; i++, row++)
            marks[i] = Mark.WithFold(
                numbers.IsEmpty ? Mark.OfWord(Census.Scramble(categories[row])) : Mark.OfNumber(numbers[row]),
                folds.IsEmpty ? Mark.ByRowNumber : Mark.FoldOfNumber(folds[row])
            );
        using Scratch<double> keys = Scratch.Of<double>(marks.Length);
        rows.ReadKeys(firstRow, keys.Span);
        Mark.Complete(marks, keys.Span, firstRow);
    }

    private void Judge(Lesson[] lessons)
    {
        if (OutcomeBins.Prevail(lessons))
            throw new ArgumentException(
                "The covariate follows the p-values as an effect or a test statistic does, also where there is no "
                    + "signal. Then no error rate holds: it must be fixed before the results are seen."
            ).Blaming("weight_by");
        if (lessons.Count(lesson => lesson is Lesson.OneBin or Lesson.OneFold) is > 0 and var unweighted)
            Warnings.Add(
                $"No weights are learnt in {unweighted} of {lessons.Length} families. That takes two folds, and "
                    + "2,000 tests with a numeric covariate or two categories of 50. [unweighted-families]"
            );
    }
}
