using GenomeAdjust.Pipeline.Features.Assumptions;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Features.Extract;
using GenomeAdjust.Pipeline.Features.FileChecks;
using GenomeAdjust.Pipeline.Features.Filtering;
using GenomeAdjust.Pipeline.Features.GroupSummaries;
using GenomeAdjust.Pipeline.Features.Hits;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.Leads;
using GenomeAdjust.Pipeline.Features.LearntWeights;
using GenomeAdjust.Pipeline.Features.Loci;
using GenomeAdjust.Pipeline.Features.MultiQc;
using GenomeAdjust.Pipeline.Features.Permutations;
using GenomeAdjust.Pipeline.Features.PermutedRuns;
using GenomeAdjust.Pipeline.Features.Pool;
using GenomeAdjust.Pipeline.Features.Regions;
using GenomeAdjust.Pipeline.Features.Reject;
using GenomeAdjust.Pipeline.Features.Report;
using GenomeAdjust.Pipeline.Features.Sets;
using GenomeAdjust.Pipeline.Features.Summary;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Features.Weights;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features;

/// <summary>
/// Every feature. Their options are listed, their parts act and their outputs are written in this order. So those that
/// settle results come before those that report them.
/// </summary>
internal static class FeatureList
{
    public static IReadOnlyList<FeatureKind> Kinds { get; } =
    [
        ExtractFeature.Kind,
        RegionsFeature.Kind,
        WeightsFeature.Kind,
        GroupTableFeature.Kind,
        EffectiveTestsFeature.Kind,
        PermutationsFeature.Kind,
        PermutedRunsFeature.Kind,
        GenomicControlFeature.Kind,
        FilterFeature.Kind,
        LearntWeightsFeature.Kind,
        RejectFeature.Kind,
        GroupSummaryFeature.Kind,
        SetsFeature.Kind,
        CombineFeature.Kind,
        AcrossFeature.Kind,
        PoolFeature.Kind,
        HitsFeature.Kind,
        LeadsFeature.Kind,
        LociFeature.Kind,
        ReportFeature.Kind,
        MultiQcFeature.Kind,
        SummaryFeature.Kind,
        FileChecksFeature.Kind,
        AssumptionsFeature.Kind,
    ];

    public static IEnumerable<Option> Options => Kinds.SelectMany(kind => kind.Options);

    public static string[]? DefaultMethods(Arguments given) =>
        Kinds.LastOrDefault(kind => kind.DefaultMethods is not null && given.Has(kind.Options[0]))?.DefaultMethods;
}
