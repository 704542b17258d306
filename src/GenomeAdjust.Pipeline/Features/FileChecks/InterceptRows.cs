using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// A table of regressions has a row for each term. Nearly every intercept differs from 0, so pooled with the effects
/// they are discoveries themselves, and let false ones pass.
/// </summary>
internal sealed class InterceptRows : Feature
{
    /// <summary>As R, statsmodels, Stata and SPSS call it.</summary>
    private static readonly string[] Marks =
    [
        "(Intercept)",
        "Intercept",
        "X.Intercept.",
        "const",
        "_cons",
        "(Constant)",
    ];

    private static readonly string[] Columns = ["term", "coefficient", "variable", "predictor", "parameter"];

    private static readonly Finding<MarkedRows> Marked = MarkedRows.Finding("intercepts");

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        [
            Marked.Scan(columns =>
                MarkedRows.Finder(
                    from column in plan.Roles.For(columns.Table).Labels.ColumnsWith(IsMark, Columns)
                    where !plan.Options.Separates(columns.Table.Names[column])
                    select (columns.At(column), Marks)
                )
            ),
        ];

    public override void Judge(ScannedRows rows)
    {
        MarkedRows found = rows.Found(Marked);
        if (!found.AreAmongOthers(rows.Tally))
            return;
        (string column, string mark, long count) = found;
        string[] others =
        [
            .. rows
                .Plan.Roles.Labels.Categories.Where(category => rows.Plan.FirstTable.Names[category.Column] == column)
                .SelectMany(category => category.Values.Where(value => !IsMark(value))),
        ];
        string condition = others is [var only] ? $"{column}={only}" : $"{column}!={mark}";
        rows.Plan.Warnings.Add(
            Concern.InterceptRows,
            $"{Wording.Count(count, "row has", "rows have")} {Wording.Quote(mark)} in {Wording.Quote(column)}. A "
                + "model's intercept is no finding, and its small p-values let false ones pass. "
                + $"Leave them out with {Wording.Options("--where", [condition])}, "
                + $"or keep the terms apart with {Wording.Options("--by", [column])}."
        );
    }

    private static bool IsMark(string value) => Marks.Contains(value, StringComparer.OrdinalIgnoreCase);
}
