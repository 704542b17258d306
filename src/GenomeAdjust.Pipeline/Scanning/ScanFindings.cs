using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>What must stop a job, or be told to the user, once every row has been seen.</summary>
internal static class ScanFindings
{
    private static readonly string[] GeneticModels = ["ADD", "DOM", "REC", "GENO", "HOM", "HET", "ALL", "TREND"];

    public static void Check(JobPlan plan, Tally tally)
    {
        JobOptions options = plan.Options;
        string[] models =
        [
            .. tally.Models.Where(model =>
                GeneticModels.Any(known => model.StartsWith(known, StringComparison.OrdinalIgnoreCase))
            ),
        ];
        if (tally.Models.Count > 1 && models.Length > 0)
        {
            throw JobException.BadData(
                $"{plan.InputName}, column 'TEST': it holds {Wording.List(tally.Models)}, so a variant has several "
                    + "rows, and not all may be tests. "
                    + $"Choose with --where TEST={Wording.Printable(models[0])}, give each its own family with --by "
                    + "TEST, or pool them with --where 'TEST=*'."
            );
        }
        if (tally.Rows > 0 && tally.Excluded == tally.Rows)
        {
            string filters = string.Join(
                " and ",
                options.Where.Select(filter => $"{filter.Column}={string.Join(" or ", filter.Values)}")
            );
            throw JobException.BadData(
                $"{plan.InputName}: no row has {filters}. Values are compared as text, and letter case counts."
            );
        }
        foreach ((PColumn column, ColumnTally counted) in plan.PColumns.Zip(tally.Columns))
        {
            if (FileChecks.Scale(plan, column, counted) is { } doubt)
                plan.Warnings.Add(doubt);
        }
    }

    public static IEnumerable<Warning> Warnings(JobPlan plan, Tally tally)
    {
        foreach ((PColumn column, ColumnTally counted) in plan.PColumns.Zip(tally.Columns))
        {
            string name = Wording.Quote(column.Name);
            if (counted.Tested == 0 && tally.Rows > 0)
                yield return new("columns without p-values", $"{name} holds no p-values: every row is missing.");
            if (counted.Zeros > 0)
                yield return new(
                    "zeros",
                    $"{name} has {Wording.Count(counted.Zeros, "zero")}, probably underflow. They stay 0; "
                        + "a column of -log10 p would keep their size."
                );
            if (counted.RoundedToOne > 0)
                yield return new(
                    "p-values just above 1",
                    $"{name} has {Wording.Count(counted.RoundedToOne, "p-value")} just above 1, taken as 1."
                );
            if (counted.Invalid > 0)
                yield return new(
                    "invalid values",
                    $"{name} has {Wording.Count(counted.Invalid, "invalid value")}, taken as missing."
                );
            if (counted is { Tested: >= 30, Largest: < 0.25 } && !plan.Options.StatesSizes)
                yield return new(
                    "p-values that seem to be filtered",
                    $"No p-value in {name} reaches 0.25. If larger ones were filtered out, the results are "
                        + "too small: give the true number with --tests."
                );
        }
        long tested = tally.Columns.Max(column => column.Tested);
        if (plan.Options.Weights is { } weights && tested > 0 && !tally.HasWeight)
            yield return new("weights", $"Every weight in {Wording.Quote(weights)} is 0, so every result is 1.");
        if (tally.SummaryRows is { } summaryRows && summaryRows.Count < tested)
            yield return summaryRows.AsWarning();
        if (tally.Repeated > 0)
            yield return new(
                "repeated rows",
                $"{Wording.Count(tally.Repeated, "row")} repeat the variant and trait of the row before, "
                    + "once for each rsid. Each row counts as a test; drop the repeats to count them once."
            );
    }
}
