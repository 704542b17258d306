using GenomeAdjust.Engine;
using GenomeAdjust.Groups;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>
/// Adjusts a family of p-values. NaN is a missing value: it stays in place and is not counted. A value that is no
/// p-value raises <see cref="ArgumentOutOfRangeException"/>. All members are safe to call from several threads.
/// </summary>
public static class PValues
{
    /// <summary>Returns the adjusted p-values, in the order of <paramref name="p"/>.</summary>
    /// <example><code>double[] q = PValues.Adjust([0.01, 0.04, 0.03], Method.BH);</code></example>
    public static double[] Adjust(ReadOnlySpan<double> p, Method method, AdjustOptions? options = null) =>
        AdjustMany(p, [method], options)[0];

    /// <summary>Returns the adjusted p-values of each method. The methods share one sort.</summary>
    public static double[][] AdjustMany(
        ReadOnlySpan<double> p,
        IReadOnlyList<Method> methods,
        AdjustOptions? options = null
    )
    {
        options ??= AdjustOptions.Default;
        int length = p.Length;
        double[][] adjusted = [.. methods.Select(_ => GC.AllocateUninitializedArray<double>(length))];
        Run(p, methods, OptionalFacts.None, options, round =>
        {
            for (int m = 0; m < methods.Count; m++)
                round.ReadAll(m, adjusted[m], options.Scale);
            return adjusted;
        });
        return adjusted;
    }

    /// <summary>Returns the global tests, pi0, lambda and the bound on true discoveries.</summary>
    public static FamilySummary Summarize(ReadOnlySpan<double> p, AdjustOptions? options = null)
    {
        options = Unweighted(options);
        FamilyOutcome outcome = Run(p, [], OptionalFacts.GlobalTests | OptionalFacts.Pi0, options, round =>
            round.FamilyOutcomes().Single()
        );
        return new FamilySummary(outcome, options.Scale);
    }

    /// <summary>
    /// The least number of false nulls in a subset, with confidence 1 - alpha. The bound holds for all subsets at
    /// once, so a subset may be chosen after seeing the p-values.
    /// </summary>
    /// <param name="p">The whole family.</param>
    /// <param name="subset">Indexes into <paramref name="p"/>.</param>
    /// <param name="robust">
    /// Whether the bound must hold under any dependence, and not only where Simes' test is valid.
    /// </param>
    /// <param name="options">Gives alpha, the scale and the family's size.</param>
    public static long TrueDiscoveries(
        ReadOnlySpan<double> p,
        IEnumerable<int> subset,
        bool robust = false,
        AdjustOptions? options = null
    )
    {
        options = Unweighted(options);
        double multiplier = robust
            ? Run(p, [Method.HommelRobust], OptionalFacts.None, options, round =>
                Methods.Families.TrueDiscoveries.RobustMultiplier(
                    double.MaxNumber(0, round.Total(0).Outcome.Nulls.LargestSet)
                )
            )
            : Run(p, [], OptionalFacts.GlobalTests, options, round =>
                round.FamilyOutcomes().Single().LargestUnrejectedSet
            );

        var chosen = new List<double>();
        foreach (int index in subset.Distinct())
            chosen.Add(p[index]);
        double[] keys = [.. chosen.Where(value => !double.IsNaN(value))];
        long rounded = 0;
        Scales.ToKeys(keys, options.Scale, ref rounded);
        Array.Sort(keys);
        return Methods.Families.TrueDiscoveries.InSet(new Slice(keys, 0, keys.Length), multiplier, options.Alpha);
    }

    /// <summary>
    /// Genomic control: the p-values after their chi-square statistics are divided by max(lambda, 1).
    /// </summary>
    /// <param name="p">p-values of tests with one degree of freedom.</param>
    /// <param name="lambda">The inflation factor; by default that of <paramref name="p"/>.</param>
    /// <param name="options">Gives the scale, the threads and the family's size.</param>
    /// <exception cref="ArgumentException">
    /// No lambda is given, and half of the tests are 0 or were filtered out, so that there is no estimate.
    /// </exception>
    public static double[] GenomicControl(ReadOnlySpan<double> p, double? lambda = null, AdjustOptions? options = null)
    {
        const int Chunk = 1 << 14;
        options ??= AdjustOptions.Default;
        if (lambda is not (null or (> 0 and < double.PositiveInfinity)))
            throw new ArgumentOutOfRangeException(nameof(lambda));
        double estimated = Summarize(p, options).Lambda;
        double used = lambda ?? estimated;
        if (double.IsInfinity(used))
            throw new ArgumentException("Half of the p-values are 0, so lambda is infinite.", nameof(p));
        if (double.IsNaN(used) && MissingKeys.CountPresent(p) > 0)
            throw new ArgumentException(
                "Half of the tests were filtered out, so lambda must be given.",
                nameof(lambda)
            );
        double[] deflated = p.ToArray();
        new Workers(options.Threads, options.CancellationToken).Run((deflated.Length + Chunk - 1) / Chunk, chunk =>
        {
            Span<double> keys = deflated.AsSpan(chunk * Chunk, Math.Min(Chunk, deflated.Length - chunk * Chunk));
            long rounded = 0;
            Scales.ToKeys(keys, options.Scale, ref rounded);
            Methods.Families.GenomicControl.Deflate(keys, used);
            Scales.FromKeys(keys, options.Scale);
        });
        return deflated;
    }

    /// <summary>
    /// Tests a study in two levels: first its groups, such as genes, and then the rows of the groups that pass.
    /// </summary>
    /// <param name="p">The p-value of each row; NaN where it is missing.</param>
    /// <param name="groups">The number of each row's group, from 0.</param>
    /// <param name="design">The methods, and what is known of the groups. The default is Bonferroni, then BH.</param>
    /// <param name="options"><see cref="AdjustOptions.Tests"/> and the effective tests are those of each group.</param>
    /// <exception cref="ArgumentException">A value is invalid, or the settings do not go together.</exception>
    public static TwoLevelResult AdjustInTwoLevels(
        ReadOnlySpan<double> p,
        ReadOnlySpan<int> groups,
        TwoLevelDesign? design = null,
        AdjustOptions? options = null
    ) => TwoLevelStudy.Run(p, groups.ToArray(), design ?? new(), options ?? AdjustOptions.Default);

    /// <summary>
    /// Benjamini and Hochberg's method after independent filtering, which gives DESeq2's <c>padj</c>: the rows with a
    /// small covariate are left out, as far as that gains discoveries.
    /// </summary>
    /// <param name="p">The p-value of each row; NaN where it is missing.</param>
    /// <param name="covariate">At least 0, and independent of p under the null, such as a gene's mean count.</param>
    /// <param name="options">Gives the alpha at which discoveries are counted. DESeq2's default is 0.1.</param>
    /// <exception cref="ArgumentException">A value is invalid, or the options have weights or a number of
    /// tests.</exception>
    public static FilteredResult AdjustFiltered(
        ReadOnlySpan<double> p,
        ReadOnlySpan<double> covariate,
        AdjustOptions? options = null
    )
    {
        double[] adjusted = new double[p.Length];
        var call = new ArrayCall(Method.BH, options ?? AdjustOptions.Default) { FilterBy = covariate.ToArray() };
        call.Run(p, adjusted);
        return new FilteredResult(adjusted, call.Choices[0]);
    }

    /// <summary>
    /// Independent hypothesis weighting: weights are learnt from a covariate, and then BH or Bonferroni's method is run
    /// with them.
    /// </summary>
    /// <param name="p">The p-value of each row; NaN where it is missing.</param>
    /// <param name="design">The covariate, the folds and the method.</param>
    /// <param name="options">Gives the alpha for which the weights are learnt.</param>
    /// <exception cref="ArgumentException">
    /// A value is invalid, the settings do not go together, or the covariate is a result of the tests.
    /// </exception>
    public static WeightedResult AdjustWithLearntWeights(
        ReadOnlySpan<double> p,
        LearningDesign design,
        AdjustOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(design);
        double[] adjusted = new double[p.Length];
        var call = new ArrayCall(design.Method, options ?? AdjustOptions.Default) { Learning = design };
        call.Run(p, adjusted);
        return new WeightedResult(adjusted, call.LearntWeights);
    }

    /// <summary>
    /// The false discovery rate from runs with shuffled samples. All runs may keep only their small p-values. For a
    /// rate among genes, pass each gene's smallest p-value in each run.
    /// </summary>
    /// <param name="p">Those of the real run.</param>
    /// <param name="permuted">Those of all permuted runs together, on the same scale.</param>
    /// <param name="runs">How many runs these come from.</param>
    /// <param name="options">Gives the scale and the threads.</param>
    /// <exception cref="ArgumentException">
    /// A value is invalid, or the permuted runs were cut at a lower p-value than the real one.
    /// </exception>
    public static double[] AdjustByPermutedRuns(
        ReadOnlySpan<double> p,
        ReadOnlySpan<double> permuted,
        int runs,
        AdjustOptions? options = null
    )
    {
        double[] adjusted = new double[p.Length];
        var call = new ArrayCall(Method.PermutationFdr, options ?? AdjustOptions.Default)
        {
            Permuted = ([.. permuted], runs),
        };
        call.Run(p, adjusted);
        return adjusted;
    }

    private static T Run<T>(
        ReadOnlySpan<double> p,
        IReadOnlyList<Method> methods,
        OptionalFacts facts,
        AdjustOptions options,
        Func<Round, T> read
    )
    {
        OptionRules.Check(p, methods, options);
        Adjustment adjustment = options.Settings.For(methods, facts) with
        {
            KeepOutcomes = facts != OptionalFacts.None,
        };
        return new LibraryRound(adjustment, options).Run(p, read);
    }

    private static AdjustOptions Unweighted(AdjustOptions? options) =>
        options is { Weights.IsEmpty: false }
            ? throw new ArgumentException("Weights apply only to adjusted p-values.", nameof(options))
            : options ?? AdjustOptions.Default;
}
