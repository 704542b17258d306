using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>A table with a row for each locus: that of its lead variant, and what has joined it.</summary>
internal static class LociFeature
{
    private static readonly Option PathOption = Option.Value(
        Topic.Gwas,
        "--loci",
        "FILE",
        "Gather the variants that reach --locus-threshold into loci by distance, and write the lead of each."
    );

    private static readonly Option ThresholdOption = Option.Value(
        Topic.Gwas,
        "--locus-threshold",
        "P",
        "The largest p-value in a locus, whatever the method finds. [default: 5e-8]"
    );

    private static readonly Option DistanceOption = Option.Value(
        Topic.Gwas,
        "--locus-distance",
        "BP",
        "A variant joins a better lead that is less than this away. [default: 500000]"
    );

    private static readonly Option RegionOption = Option.Repeatable(
        Topic.Gwas,
        "--locus-region",
        "REGION",
        "The variants in a region such as 6:25e6-34e6 form one locus, however far apart they are."
    );

    public static FeatureKind Kind { get; } =
        new([PathOption, ThresholdOption, DistanceOption, RegionOption], Read)
        {
            Does = Trait.GathersLoci,
            Assumes = Premise.WholeFamily | Premise.SimesBounds,
        };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        if (given.Text(PathOption) is not { } path)
            return given.Has(ThresholdOption) || given.Has(DistanceOption) || given.Has(RegionOption)
                ? throw Fault.Usage(
                    "--locus-threshold, --locus-distance and --locus-region describe the table of --loci. Give that "
                        + "too."
                )
                : null;
        double? stated = given.Number(
            ThresholdOption,
            p => p is >= 1e-300 and <= 1,
            "a p-value from 1e-300 to 1, such as 5e-8"
        );
        double threshold = stated ?? Clumping.GenomeWide;
        long distance = given.Whole(DistanceOption, 1, 1L << 40) ?? Clumping.UsualDistance;
        var rule = new LocusRule(threshold, distance, Region.Read(given, RegionOption), PathOption);
        RegionCheck[] ofRegions = rule.Regions is [] ? [] : [new(plan => new(plan, rule.Regions, RegionOption))];
        return new([
            new LocusStages(rule),
            .. ofRegions,
            new LociAccount(rule),
            new LociCheck(threshold, isStated: stated is not null),
        ])
        {
            Outputs = [new SideTable(path, LociTable.Write)],
            Needs =
                (threshold <= options.Alpha ? Need.Discoveries | Need.Results : Need.Rows)
                | Need.FamilyOutcomes
                | HitColumns.Needs(path),
            BytesPerFamily = 32,
        };
    }
}
