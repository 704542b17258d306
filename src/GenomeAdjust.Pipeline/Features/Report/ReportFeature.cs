using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>A page with plots, the top hits and a sentence for the methods section.</summary>
internal static class ReportFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Common,
        "--report",
        "F.html",
        "Write a page with plots, the top hits and a paragraph for a methods section."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (path, options) =>
            new(new ReportStage())
            {
                Outputs = [new SideDocument(path, ReportPage.Draw)],
                // With groups, the page lists those that stand out.
                Needs = Need.Rows | (options.IsGrouped ? Need.FamilyOutcomes : Need.FamilyFacts),
                BytesPerThread = 12 << 20,
                BytesPerFamily = 72,
            }
        ) with
        {
            Assumes = Premise.WholeFamily,
        };
}
