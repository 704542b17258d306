using GenomeAdjust.Filtering;
using GenomeAdjust.Foreign;
using GenomeAdjust.Learning;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.PermutedRuns;

namespace GenomeAdjust;

/// <summary>
/// One method on a caller's p-values, with the results written to the caller's memory. This is what other languages
/// reach, through the C interface or through the program.
/// </summary>
internal sealed class ArrayCall(Method method, AdjustOptions options)
{
    /// <summary>The number of the family of each p-value, from 0. Null where all rows are one.</summary>
    public int[]? Groups { get; init; }

    /// <summary>The covariate of independent filtering, which is changed in place; or null.</summary>
    public double[]? FilterBy { get; init; }

    /// <summary>What weights are learnt from; or null.</summary>
    public LearningDesign? Learning { get; init; }

    /// <summary>For <c>permutation-fdr</c>: the p-values of all permuted runs, and the number of runs.</summary>
    public (double[] P, long Runs)? Permuted { get; init; }

    /// <summary>The doubts about the results, once it has run.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What the filter chose for each family, once it has run.</summary>
    public FilterChoice[] Choices { get; private set; } = [];

    /// <summary>The weights that were learnt, once it has run.</summary>
    public double[] LearntWeights { get; private set; } = [];

    /// <summary>The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">A value is invalid, or the settings do not go together.</exception>
    public void Run(ReadOnlySpan<double> p, Span<double> adjusted)
    {
        OptionRules.CheckSettings(p, [method], options);
        if (Misfit() is { } misfit)
            throw new ArgumentException(misfit.Message).Blaming(misfit.Argument);
        FilteredStudy? filter = FilterBy is null ? null : new(p, FilterBy, method, options);
        LearningStudy? learning = Learning is null ? null : new(p.Length, Learning, options);
        MethodSettings settings = options.Settings with
        {
            Payload = learning is null ? options.Settings.Payload : Weighting.Instance,
            PermutedRuns = Permuted is var (nulls, runs) ? PermutedStudy.For(p, nulls, runs, options.Scale) : null,
        };
        var round = new LibraryRound(settings.For([method]) with { KeepOutcomes = false }, options)
        {
            Families = CountFamilies(p.Length),
            FamilyOfRow = Groups ?? [],
            CheckCounts = counts => OptionRules.CheckSize(counts.Max(), [method], options),
            Payload = learning?.Weights ?? FilterBy ?? options.Weights,
            Prepare =
                learning is not null ? learning.Learn
                : filter is not null ? filter.KeptRows
                : null,
        };
        ReadOnlySpan<double> covariate = FilterBy ?? options.Weights.Span;
        if (
            CallWarnings.OfCovariate(FilterBy is null ? "weights" : "filter_by", p, covariate, options.Scale) is
            { } doubt
        )
            Warnings.Add(doubt);
        round.Run(p, adjusted, finished => Warnings.AddRange(CallWarnings.Of(finished, method)));
        Warnings.AddRange(learning?.Warnings ?? []);
        (Choices, LearntWeights) = (filter?.Choices ?? [], learning?.Weights ?? []);
    }

    private (string Argument, string Message)? Misfit() =>
        Learning is not null && FilterBy is not null
            ? ("filter_by", "Filtering and learnt weights both favour some tests. Keep one.")
        : (method == Method.PermutationFdr) != Permuted.HasValue
            ? ("null", $"{Method.PermutationFdr} needs the p-values of permuted runs, and no other method takes them.")
        : Permuted is not null && Groups is not null ? ("by", "The permuted p-values describe one family.")
        : null;

    private int CountFamilies(int rows)
    {
        if (Groups is null)
            return 1;
        return Groups.AsSpan().IndexOfAnyExceptInRange(0, Math.Max(0, rows - 1)) is >= 0 and var row
            ? throw new ArgumentException(
                $"Element {row} has the group {Groups[row]}. Groups are numbered from 0, and below the number of "
                    + "p-values."
            )
            : Groups.DefaultIfEmpty(0).Max() + 1;
    }
}
