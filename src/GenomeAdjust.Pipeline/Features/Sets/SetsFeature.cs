using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Sets;

/// <summary>For each set of rows, how many of its tests are true at least.</summary>
internal static class SetsFeature
{
    private static readonly Option SetsOption = Option.Value(
        Topic.PermutationsAndSets,
        "--sets",
        "COLUMN",
        "For each value of this column, such as a pathway: how many of its tests are true, at least."
    );

    private static readonly Option PathOption = Option.Value(
        Topic.PermutationsAndSets,
        "--set-summary",
        "FILE",
        "Write the table of --sets here. [default: NAME.sets.tsv for -o NAME.parquet]"
    );

    public static FeatureKind Kind { get; } =
        new([SetsOption, PathOption], Read) { Assumes = Premise.WholeFamily | Premise.SimesBounds };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        if (given.Column(SetsOption) is not { } column)
            return given.Has(PathOption)
                ? throw Fault.Usage("--set-summary needs --sets, the column that names the sets.")
                : null;
        var sets = new Labelling("sets", column);
        var bounds = new SetBounds(sets);
        return new(bounds)
        {
            ColumnsRead = [column.Name],
            Labellings = [sets],
            Outputs = [new SideTable(given.Text(PathOption) ?? options.BesideOutput("sets", PathOption), bounds.Write)],
            Needs = Need.Rows | Need.FamilyOutcomes,
            BytesPerFamily = 56,
        };
    }
}
