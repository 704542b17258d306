using GenomeAdjust.Pipeline.Features.Assumptions;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Features.FileChecks;
using GenomeAdjust.Pipeline.Features.Filtering;
using GenomeAdjust.Pipeline.Features.GroupSummaries;
using GenomeAdjust.Pipeline.Features.Hits;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.Loci;
using GenomeAdjust.Pipeline.Features.MultiQc;
using GenomeAdjust.Pipeline.Features.Permutations;
using GenomeAdjust.Pipeline.Features.Pool;
using GenomeAdjust.Pipeline.Features.Reject;
using GenomeAdjust.Pipeline.Features.Report;
using GenomeAdjust.Pipeline.Features.Sets;
using GenomeAdjust.Pipeline.Features.Summary;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Features.Weights;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features;

/// <summary>
/// Every feature. Their options are listed, their stages run and their outputs written in this order.
/// </summary>
internal static class FeatureList
{
    private static readonly FeatureKind[] Kinds =
    [
        WeightsFeature.Kind,
        GroupTableFeature.Kind,
        EffectiveTestsFeature.Kind,
        PermutationsFeature.Kind,
        GenomicControlFeature.Kind,
        FilterFeature.Kind,
        RejectFeature.Kind,
        GroupSummaryFeature.Kind,
        SetsFeature.Kind,
        AcatFeature.Kind,
        TwoLevelFeature.Kind,
        PoolFeature.Kind,
        HitsFeature.Kind,
        LociFeature.Kind,
        ReportFeature.Kind,
        MultiQcFeature.Kind,
        SummaryFeature.Kind,
        FeatureKind.Always(new StatedColumnCheck()),
        FeatureKind.Always(new ModelCheck()),
        FeatureKind.Always(new CombinedTestCheck()),
        FeatureKind.Always(new InterceptCheck()),
        FeatureKind.Always(new ZeroCheck()),
        FeatureKind.Always(new DuplicateCheck()),
        FeatureKind.Always(new RsidCheck()),
        FeatureKind.Always(new OwnStatisticCheck()),
        FeatureKind.Always(new OwnAdjustmentCheck()),
        FeatureKind.Always(new OwnFilterCheck()),
        FeatureKind.Always(new CovariateCheck()),
        FeatureKind.Always(new SelectionCheck()),
        FeatureKind.Always(new EstimateCheck()),
    ];

    public static IEnumerable<Option> Options => Kinds.SelectMany(kind => kind.Options);

    public static string[]? DefaultMethods(Arguments given) =>
        Kinds.LastOrDefault(kind => kind.DefaultMethods is not null && given.Has(kind.Options[0]))?.DefaultMethods;

    public static Feature[] For(Arguments given, JobOptions options) =>
        [.. Kinds.Select(kind => kind.Read(given, options)).OfType<Feature>()];
}
