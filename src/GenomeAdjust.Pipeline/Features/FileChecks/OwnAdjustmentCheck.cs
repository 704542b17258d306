using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>A warning of another number of tests, and whether that is the larger.</summary>
internal sealed record Miscount(Warning Warning, bool LacksTests);

/// <summary>A file's own FDR or Bonferroni column shows how many tests its writer counted.</summary>
internal sealed class OwnAdjustmentCheck : IScans, IJudges
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        from own in plan.PColumns.Select(column => column.OwnAdjusted).Index()
        where own.Item is not null
        select Smallest(own.Index).Scan(columns => Bind(columns, own.Item!, own.Index));

    void IJudges.Judge(ScannedRows rows)
    {
        for (int column = 0; column < rows.Plan.PColumns.Length && rows.Options.CountsItsTests; column++)
        {
            if (Compare(rows, column) is var (warning, _))
                rows.Plan.Warnings.Add(warning);
        }
    }

    Lack IJudges.Lacks(ScannedRows rows, int column) =>
        rows.Options.CountsItsTests && Compare(rows, column) is (_, LacksTests: true) ? Lack.Tests : Lack.Nothing;

    private static Miscount? Compare(ScannedRows rows, int index)
    {
        PColumn column = rows.Plan.PColumns[index];
        if (
            rows.Plan.IsPooled
            || column.OwnAdjusted is null
            || rows.Options.Features.Do(Trait.ChoosesByResults)
            || OwnFilterCheck.Shows(rows)
        )
            return null;
        OwnAdjustment own = rows.Found(Smallest(index));
        long tests = rows.Options.StatesSizes
            ? Enumerable.Range(0, rows.Families).Sum(rows.StatedTests)
            : rows.Tally.Columns[index].Tested;
        return StackedClusters(column, own, tests, rows.Plan)
            ?? NumberOfTests(column, own, tests, rows)
            ?? WithinGroups(column, tests, rows);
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
    /// Seurat and scanpy stack the clusters and adjust each for the number of genes. That number is too small for all
    /// clusters as one family.
    /// </summary>
    private static Miscount? StackedClusters(PColumn column, OwnAdjustment own, long tests, JobPlan plan)
    {
        ImpliedTests? genes = own.ByBonferroni();
        // Values that follow the ranks of all rows were adjusted as one family.
        bool isOneFamily = genes is null
            ? own.ByBenjaminiHochberg() is { } all && (all.IsExact || (!plan.Options.StatesSizes && all.IsAbout(tests)))
            : !plan.Options.StatesSizes && genes.IsAbout(tests);
        if (plan.Options.IsGrouped || isOneFamily || StackedTables.NamedBy(plan.Roles, column) is not { } index)
            return null;
        string clusters = plan.FirstTable.Names[index];
        genes ??= OwnAdjustment.InEachGroup(plan.FirstTable, column, [index])?.Tests;
        bool isEnough = tests >= 2 * genes?.Count;
        // Enough tests for one family need a word only where the file's own values would be taken for a miscount.
        if (
            genes is null
            || (isEnough && (plan.Options.StatesSizes || own.ByBonferroni() is null))
            || plan.Options.Where.Any(filter => Table.SameName(filter.Column, clusters))
        )
            return null;
        string text =
            $"The table has a result for each {Wording.Quote(clusters)}, and its own "
            + $"{Wording.Quote(column.OwnAdjusted!)} implies {genes.Count:N0} tests in each. As one family, "
            + $"the results {(isEnough ? "differ from it" : "are too small")}: give "
            + $"{Wording.Options("--by", [clusters])} --tests {genes.Count}.";
        return new(new(Concern.StackedFamilies, text), LacksTests: !isEnough);
    }

    /// <summary>
    /// Where the file's own values are BH's within each group, and the groups hold only their best rows.
    /// </summary>
    private static Miscount? WithinGroups(PColumn column, long tests, ScannedRows rows)
    {
        Table table = rows.Plan.FirstTable;
        int[] groups = [.. rows.Options.By.Select(table.Find).OfType<int>()];
        double each = (double)tests / Math.Max(1, rows.Families);
        if (
            rows.Families < 2
            || OwnAdjustment.InEachGroup(table, column, groups) is not var (implied, listed)
            || implied.Count <= 1.1 * Math.Max(each, listed)
        )
            return null;
        string text =
            $"The file's own {Wording.Quote(column.OwnAdjusted!)} implies {implied.Count:N0} tests in each group, but "
            + $"{each:N0} are counted here in the average one. If only the best rows of each were kept, the results "
            + $"are too small: give --tests {implied.Count}.";
        return new(new(Concern.OtherTestCount, text), LacksTests: true);
    }

    /// <summary>A warning where the file's own adjusted values were made for another number of tests.</summary>
    private static Miscount? NumberOfTests(PColumn column, OwnAdjustment own, long tests, ScannedRows rows)
    {
        (string name, int families) = (column.OwnAdjusted!, rows.Families);

        // Across several families, a p-value's rank in the file is not the one that the file's writer used.
        ImpliedTests? implied = own.ByBonferroni() ?? (families == 1 ? own.ByBenjaminiHochberg() : null);
        double each = (double)tests / Math.Max(1, families);
        if (implied is null && families == 1 && own.LeastTestsAbove(tests) is { } least)
            return new(
                new(
                    Concern.OtherTestCount,
                    $"If the file's own {Wording.Quote(name)} is BH's, it implies at least {least:N0} tests, but "
                        + $"{tests:N0} are counted here. If rows were filtered out, the results are too small: "
                        + "give the number before the filter with --tests."
                ),
                LacksTests: true
            );
        if (
            implied is null
            || implied.IsAbout(each)
            || (implied.IsAbout(tests) && !IsSumByChance(column, rows))
            || (own.ByBonferroni() is null && implied.IsAbout(tests * Harmonic.Number(tests)))
        )
            return null;

        // Storey's q-value is BH times the share of true nulls, so it always implies fewer tests.
        if (implied.Count < each && (families > 1 || new ColumnName(name).Has("q qvalue")))
            return null;
        return new(
            new(
                Concern.OtherTestCount,
                $"The file's own {Wording.Quote(name)} implies {(implied.IsExact ? "" : "about ")}{implied.Count:N0} "
                    + $"tests, but {each:N0} are counted here{(families > 1 ? " in the average family" : "")}. "
                    + (
                        implied.Count > each
                            ? $"If rows were filtered out, the results are too small: give --tests {implied.Count}."
                            : "Its writer left some rows out, as DESeq2's independent filtering does, so the results "
                                + "differ from it."
                    )
            ),
            LacksTests: implied.Count > each
        );
    }

    /// <summary>
    /// Each of some stacked results was adjusted for all of its tests. A stated size may then be that number divided
    /// among them, so it proves nothing that the sizes add up to it.
    /// </summary>
    private static bool IsSumByChance(PColumn column, ScannedRows rows) =>
        rows.Options.Tests is not null && StackedTables.NamedBy(rows.Plan.Roles, column) is not null;
}
