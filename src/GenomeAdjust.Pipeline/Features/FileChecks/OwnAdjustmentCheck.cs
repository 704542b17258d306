using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>A file's own FDR or Bonferroni column shows how many tests its writer counted.</summary>
internal sealed class OwnAdjustmentCheck : Feature
{
    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        from own in plan.PColumns.Select(column => column.OwnAdjusted).Index()
        where own.Item is not null
        select Smallest(own.Index).Scan(columns => Bind(columns, own.Item!, own.Index));

    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows)
    {
        if (
            rows.Options.CountsItsTests
            && !rows.Plan.IsPooled
            && column.Filter is null
            && !OwnFiltering.Shows(rows)
            && column.Source.OwnAdjusted is { } name
            && rows.Found(Smallest(column.Index)) is var own
            && (
                StackedClusters(column.Source, own, column.Tests, rows.Plan)
                ?? NumberOfTests(name, own, column.Tests, rows.Families)
            )
                is { } warning
        )
            rows.Plan.Warnings.Add(warning);
        return column;
    }

    private static Finding<OwnAdjustment> Smallest(int column) =>
        new(
            new($"own-adjustment{column}", CheckJson.Default.OwnAdjustment),
            OwnAdjustment.None,
            (first, later) => first.Plus(later)
        );

    private static Finding<OwnAdjustment>.Finder? Bind(InputColumns columns, string name, int pColumn) =>
        columns.OptionalNumbers(name) is { } adjusted
            ? (batch, before) => before.Among(batch.Keys[pColumn].Span, batch.Cells(adjusted))
            : null;

    /// <summary>
    /// Seurat's FindAllMarkers stacks the clusters and adjusts each for the number of genes. That number is too small
    /// for all clusters as one family.
    /// </summary>
    private static Warning? StackedClusters(PColumn column, OwnAdjustment own, long tests, JobPlan plan) =>
        !plan.Options.IsGrouped
        && own.ByBonferroni() is { } genes
        && (plan.Options.StatesSizes || !genes.IsAbout(tests))
        && StackedTables.NamedBy(plan.Roles, column) is { } index
        && plan.FirstTable.Names[index] is var clusters
        && !plan.Options.Where.Any(filter => Table.SameName(filter.Column, clusters))
        && tests < 2 * genes.Count
            ? new Warning(
                Concern.StackedFamilies,
                $"The table has a result for each {Wording.Quote(clusters)}, and its own "
                    + $"{Wording.Quote(column.OwnAdjusted!)} "
                    + $"implies {genes.Count:N0} tests in each, as in Seurat. As one family, the results are "
                    + $"too small: give {Wording.Options("--by", [clusters])} --tests {genes.Count}."
            )
            : null;

    /// <summary>A warning where the file's own adjusted values were made for another number of tests.</summary>
    private static Warning? NumberOfTests(string name, OwnAdjustment own, long tests, int families)
    {
        // Across several families, a p-value's rank in the file is not the one that the file's writer used.
        ImpliedTests? implied = own.ByBonferroni() ?? (families == 1 ? own.ByBenjaminiHochberg() : null);
        double each = (double)tests / Math.Max(1, families);
        if (implied is null && families == 1 && own.LeastTestsAbove(tests) is { } least)
            return new Warning(
                Concern.OtherTestCount,
                $"If the file's own {Wording.Quote(name)} is BH's, it implies at least {least:N0} tests, but "
                    + $"{tests:N0} are counted here. If rows were filtered out, the results are too small: "
                    + "give the number before the filter with --tests."
            );
        if (
            implied is null
            || implied.IsAbout(each)
            || implied.IsAbout(tests)
            || implied.IsAbout(tests * Harmonic.Number(tests))
        )
            return null;

        // Storey's q-value is BH times the share of true nulls, so it always implies fewer tests.
        if (implied.Count < each && (families > 1 || new ColumnName(name).Has("q qvalue")))
            return null;
        return new Warning(
            Concern.OtherTestCount,
            $"The file's own {Wording.Quote(name)} implies {(implied.IsExact ? "" : "about ")}{implied.Count:N0} "
                + $"tests, but {each:N0} are counted here{(families > 1 ? " in the average family" : "")}. "
                + (
                    implied.Count > each
                        ? $"If rows were filtered out, the results are too small: give --tests {implied.Count}."
                        : "Its writer left some rows out, as DESeq2's independent filtering does, so the results "
                            + "differ from it."
                )
        );
    }
}
