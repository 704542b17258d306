using System.Text;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// A table of regressions has a row for each term. Nearly every intercept differs from 0, so pooled with the effects
/// they are discoveries themselves, and let false ones pass.
/// </summary>
internal sealed class InterceptCheck : IScans, IJudges
{
    /// <summary>As statsmodels, Minitab, Stata and SPSS call it. Others have the word Intercept somewhere.</summary>
    private static readonly string[] Marks = ["intercept", "const", "constant", "_cons", "(Constant)"];

    private static readonly string[] Columns = ["term", "coefficient", "variable", "predictor", "parameter"];

    private static readonly Finding<MarkCount> Marked = MarkCount.Finding("intercepts");

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [
            Marked.Scan(columns =>
                MarkCount.Finder(
                    from column in plan.Roles.For(columns.Table).Labels.ColumnsWith(IsMark, Columns)
                    where !plan.Options.Separates(columns.Table.NameToOffer(column))
                    select (columns.At(column), (Func<ReadOnlySpan<byte>, bool>)IsMark)
                )
            ),
        ];

    void IJudges.Judge(ScannedRows rows)
    {
        MarkCount found = rows.Found(Marked);
        if (!found.AreAmongOthers(rows.Tally))
            return;
        Table table = rows.Plan.FirstTable;
        Category? terms = Array.Find(rows.Plan.Roles.Labels.Categories, category =>
            table.Names[category.Column] == found.Column
        );
        string column = terms is null ? found.Column : table.NameToOffer(terms.Column);
        ILookup<bool, string> values = (terms?.Values ?? []).ToLookup(IsMark);
        string condition = values[false].ToArray() is [var only] ? $"{column}={only}" : $"{column}!={found.Mark}";
        string remedy =
            values[true].Count() > 1
                ? "Drop them first, or give the terms a column of their own and choose with --where."
                : $"Leave them out with {Wording.Options("--where", [condition])}, or keep the terms apart "
                    + $"with {Wording.Options("--by", [column])}.";
        rows.Plan.Warnings.Add(
            Concern.InterceptRows,
            $"{Wording.Count(found.Count, "row has", "rows have")} an intercept such as {Wording.Quote(found.Mark)} in "
                + $"{Wording.Quote(column)}. That is no finding, and its small p-values let false ones pass. {remedy}"
        );
    }

    private static bool IsMark(string value) => IsMark(Encoding.UTF8.GetBytes(value));

    private static bool IsMark(ReadOnlySpan<byte> value) =>
        value.IndexOf("Intercept"u8) >= 0 || MarkCount.IsOneOf(value, Marks);
}
