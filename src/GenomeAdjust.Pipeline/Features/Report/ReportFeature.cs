using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>A page with plots, the top hits and a sentence for the methods section.</summary>
/// <param name="path">Null where only the places are named. They are then checked, and nothing is drawn.</param>
/// <param name="places">The columns that the user names for the Manhattan plot.</param>
internal sealed class ReportFeature(string? path, StatedPlaces places) : Feature
{
    private static readonly Option PathOption = Option.Value(
        "--report",
        "F.html",
        "Write a page with plots and the top hits."
    );
    private static readonly Option ChromosomeOption = Option.Value(
        "--chromosome-column",
        "NAME",
        "The chromosome, for plots. [default: detected]"
    );
    private static readonly Option PositionOption = Option.Value(
        "--position-column",
        "NAME",
        "The position, or ids such as chr1_13550_G_A. [default: detected]"
    );

    public static FeatureKind Kind { get; } =
        new(
            [PathOption, ChromosomeOption, PositionOption],
            (given, _) =>
                given.Has(PathOption) || given.Has(ChromosomeOption) || given.Has(PositionOption)
                    ? new ReportFeature(
                        given.Text(PathOption),
                        new StatedPlaces(given.Text(ChromosomeOption), given.Text(PositionOption))
                    )
                    : null
        );

    public override IEnumerable<SideOutput> Outputs => path is null ? [] : [new SideDocument(path, ReportPage.Draw)];

    public override Need Needs => path is null ? Need.Nothing : Need.Rows | Need.FamilyFacts;

    public override long BytesPerThread => path is null ? 0 : 12 << 20;

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        path is not null && ReportData.ComesFromScan(plan) ? [new PointsInScan(plan, places)] : [];

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        path is null
            ? []
            : [Stage.ByShard<AdjustedRows>("report", (rows, shard) => ReportData.Gather(rows, shard, places))];

    public override void CheckInput(Input input, Table table)
    {
        if (places != StatedPlaces.None)
            _ = PlaceColumns.Find(places, input, table);
    }
}
