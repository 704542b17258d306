using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>
/// The hierarchical correction of QTL studies. Each group has a p-value, and these are adjusted across the groups. What
/// passes there sets the level for the rows of the groups that pass. The job's <see cref="Study"/> says how.
/// </summary>
internal static class AcrossFeature
{
    public static FeatureKind Kind { get; } =
        new([GroupOptions.AcrossOption, GroupOptions.CountOption, GroupOptions.SelectiveOption], Read)
        {
            Assumes = Premise.HonestGroupP | Premise.RawThreshold | Premise.AdjustedP,
        };

    private static Feature? Read(Arguments given, JobOptions options) =>
        options.Groups.Across is null
            ? null
            : new(new AcrossStages(), new AcrossCheck(), new AcrossAccount())
            {
                Waives = options.Groups.Combines ? Premise.RawThreshold : Premise.None,
            };
}
