using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>
/// Where the numbers of tests lie that options name by a column: in the inputs, or in the group table.
/// </summary>
/// <param name="InInputs">The column that the scan reads for each family, if there is one.</param>
/// <param name="SizesAreListed">Whether that of <c>--tests-column</c> is the group table's.</param>
internal sealed record CountColumns(NamedColumn? InInputs, bool SizesAreListed = false)
{
    /// <summary>Before an input is open. A feature's column is the table's, where that has it.</summary>
    public static CountColumns Of(JobOptions options, GroupTable? table) =>
        (options.TestsColumn, table?.Counts is null ? options.Features.CountColumn : null) switch
        {
            ({ } sizes, { } counts) => throw Fault.Usage(
                $"{sizes.NamedBy} and {counts.NamedBy} cannot both name a column of the inputs. Keep one."
            ),
            var (sizes, counts) => new(sizes ?? counts),
        };

    /// <summary>The inputs' own column of sizes comes before the table's.</summary>
    public CountColumns Given(Table firstInput, GroupTable? table) =>
        table?.Sizes is not null && firstInput.Find(InInputs!.Name) is null ? new(null, SizesAreListed: true) : this;

    /// <summary>The size of each family. A group that the table lacks has none, and under --across no hits.</summary>
    public static double[] ListedSizes(ScannedRows rows)
    {
        GroupTable table = rows.Plan.GroupTable!;
        double SizeOf(int group, int family) =>
            group < 0 && rows.Plan.Study is not null ? 0
            : group >= 0 && table.Sizes![group] is >= 1 and <= 1L << 53 and var size && double.IsInteger(size) ? size
            : throw table.Table.File.Bad(
                $"column {Wording.Quote(rows.Options.TestsColumn!.Name)}",
                $"it has no whole number of at least 1 for {rows.NameOfFamily(family)}, which --tests-column needs."
            );
        return [.. table.GroupOfEachFamily(rows).Select(SizeOf)];
    }
}
