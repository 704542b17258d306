using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features.Leads;

/// <summary>A table with the best row of each family, such as each gene's lead variant.</summary>
internal static class LeadsFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Families,
        "--leads",
        "FILE",
        "Write the row with the smallest p-value of each family, significant or not."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (path, _) =>
            new(new LeadStages(), new LeadsAccount())
            {
                Outputs = [new SideTable(path, LeadsTable.Write)],
                Needs = Need.Rows | HitColumns.Needs(path),
                BytesPerFamily = 240,
            }
        );
}
