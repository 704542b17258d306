using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.GroupSummaries;

/// <summary>
/// A table with a row for each family. A correction across groups implies one beside the main output.
/// </summary>
internal static class GroupSummaryFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Families,
        "--group-summary",
        "FILE",
        "Write a row for each family."
    );

    public static FeatureKind Kind { get; } = new([Option], Read) { Assumes = Premise.WholeFamily };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        // Without --across, the combined p-values would show nowhere else.
        bool isImplied = options.Groups.Across is null ? options.Groups.Combines : options.Output is not null;
        if ((given.Text(Option) ?? (isImplied ? options.BesideOutput("groups", Option) : null)) is not { } path)
            return null;
        bool extendsTable = options.Groups.AreListed;
        return new()
        {
            Outputs = [new SideTable(path, extendsTable ? GroupTableSummary.Write : FamilySummaryTable.Write)],
            Needs = extendsTable ? Need.Nothing : Need.FamilyOutcomes,
            Waives = options.IsGrouped ? Premise.WholeFamily : Premise.None,
        };
    }
}
