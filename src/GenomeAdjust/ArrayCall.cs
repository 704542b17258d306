using GenomeAdjust.Filtering;

namespace GenomeAdjust;

/// <summary>
/// One method on a caller's p-values, with the results written to the caller's memory. This is what other languages
/// reach, through the C interface or through the program.
/// </summary>
internal sealed class ArrayCall(Method method, AdjustOptions options)
{
    /// <summary>The number of each row's family, from 0. Null where all rows are one.</summary>
    public int[]? Groups { get; init; }

    /// <summary>The covariate of independent filtering, which is changed in place; or null.</summary>
    public double[]? FilterBy { get; init; }

    /// <summary>The doubts about the results, once it has run.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Returns what the filter chose for each family. The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">A value is invalid, or the settings do not go together.</exception>
    public FilterChoice[] Run(ReadOnlySpan<double> p, Span<double> adjusted)
    {
        OptionRules.CheckSettings(p, [method], options);
        FilteredStudy? filter = FilterBy is null ? null : new(p, FilterBy, method, options);
        var round = new LibraryRound(options.Settings.For([method]) with { KeepOutcomes = false }, options)
        {
            Families = CountFamilies(p.Length),
            FamilyOfRow = Groups ?? [],
            CheckCounts = counts => OptionRules.CheckSize(counts.Max(), [method], options),
            Payload = FilterBy ?? options.Weights,
            Prepare = filter is null ? null : filter.KeptRows,
        };
        ReadOnlySpan<double> covariate = FilterBy ?? options.Weights.Span;
        if (
            CallWarnings.OfCovariate(FilterBy is null ? "weights" : "filter_by", p, covariate, options.Scale) is
            { } doubt
        )
            Warnings.Add(doubt);
        round.Run(p, adjusted, finished => Warnings.AddRange(CallWarnings.Of(finished, method)));
        return filter?.Choices ?? [];
    }

    private int CountFamilies(int rows)
    {
        if (Groups is null)
            return 1;
        if (Groups.Length != rows)
            throw new ArgumentException($"There are {Groups.Length} group numbers for {rows} p-values.");
        return Groups.AsSpan().IndexOfAnyExceptInRange(0, Math.Max(0, rows - 1)) is >= 0 and var row
            ? throw new ArgumentException(
                $"Element {row} has the group {Groups[row]}. Groups are numbered from 0, and below the number of "
                    + "p-values."
            )
            : Groups.DefaultIfEmpty(0).Max() + 1;
    }
}
