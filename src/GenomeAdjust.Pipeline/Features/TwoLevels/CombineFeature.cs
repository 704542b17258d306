using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Gives each group the Cauchy combination (ACAT) of its rows as its p-value.</summary>
internal static class CombineFeature
{
    public static FeatureKind Kind { get; } =
        new([GroupOptions.CombineOption], (_, options) =>
            options.Groups.Combines ? new Feature(new Combination()) { Needs = Need.FamilyOutcomes } : null
        )
        {
            Assumes = Premise.HonestGroupP | Premise.SoleGroupP | Premise.FixedWeights,
        };
}
