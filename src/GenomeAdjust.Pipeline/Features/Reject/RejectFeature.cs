using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features.Reject;

/// <summary>Columns that say which rows are discoveries.</summary>
internal static class RejectFeature
{
    private static readonly Option Option = Option.Flag(
        Topic.Writing,
        "--reject",
        "Add a boolean column for each method: adjusted p <= alpha."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, options) =>
            given.Has(Option)
            || options is { Groups: { AreListed: true } or { AreJudgedByRuns: true }, Output: not null }
                ? new Feature(new DecisionColumns(areAskedFor: given.Has(Option)))
                : null
        );
}
