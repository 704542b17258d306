using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;

namespace GenomeAdjust.Pipeline.Features.Regions;

/// <summary>Leaves the rows of some regions out of the tests, such as those of the MHC.</summary>
internal static class RegionsFeature
{
    private static readonly Option Option = Option.Repeatable(
        Topic.Gwas,
        "--exclude-region",
        "REGION",
        "The rows in a region such as 6:25e6-34e6 are no tests; they stay, with missing results."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, _) => given.Has(Option) ? Create(Region.Read(given, Option)) : null);

    private static Feature Create(Region[] regions)
    {
        RegionScan Scan(JobPlan plan) => new(plan, regions, Option) { LeavesRowsOut = true };
        return new(new Exclusion(Scan), new ExclusionAccount(regions, Scan)) { ShapesRows = true };
    }
}
