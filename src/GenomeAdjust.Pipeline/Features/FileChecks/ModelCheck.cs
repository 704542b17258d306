using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// PLINK and REGENIE write a row for each model and covariate, and say which in the column TEST. Such a table is
/// refused until the user has dealt with that column. Under another name, it gets a warning.
/// </summary>
internal sealed class ModelCheck : IScans, IJudges
{
    public const string Test = "TEST";
    private const int MostModels = 30;
    private static readonly string[] GeneticModels = ["ADD", "DOM", "REC", "GENO", "HOM", "HET", "ALL", "TREND"];

    /// <summary>The first distinct values of the column.</summary>
    private static readonly Finding<string[]> Models = new(
        new("models", CheckJson.Default.StringArray),
        [],
        (first, later) => [.. first.Union(later).Take(MostModels)]
    );

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan)
    {
        string column = ColumnOf(plan);
        yield return Models.Scan(columns =>
            !plan.Options.Separates(column) && columns.OptionalText(column) is { } test
                ? (batch, _) => Distinct(batch, batch.Cells(test))
                : null
        );
    }

    void IJudges.Judge(ScannedRows rows)
    {
        string[] found = rows.Found(Models);
        string? genetic = Array.Find(
            found,
            model => GeneticModels.Any(known => model.StartsWith(known, StringComparison.OrdinalIgnoreCase))
        );
        if (found.Length < 2 || genetic is null)
            return;
        string column = ColumnOf(rows.Plan);
        string problem =
            $"{rows.Plan.InputName}, column {Wording.Quote(column)}: it holds {Wording.List(found)}, so a variant has "
            + "several rows, and not all may be tests. Choose with "
            + $"{Wording.Options("--where", [$"{column}={genetic}"])}, "
            + $"give each its own family with {Wording.Options("--by", [column])}, or pool them with "
            + $"{Wording.Options("--where", [$"{column}=*"])}.";
        if (column == Test)
            throw Fault.BadData(problem);
        rows.Plan.Warnings.Add(Concern.ModelRows, problem);
    }

    private static string ColumnOf(JobPlan plan) =>
        plan.FirstTable.Has(Test)
            ? Test
            : plan
                .Roles.Labels.Categories.Where(category =>
                    category.Values.Length < MostModels && category.Values.Contains("ADD")
                )
                .Select(category => plan.FirstTable.Names[category.Column])
                .FirstOrDefault(Test);

    private static string[] Distinct(BatchScan batch, Cells cells)
    {
        List<string> models = [];
        using var seen = new DistinctValues();
        CellSpan span = cells.Span;
        for (int row = 0, last = -1; row < batch.Rows && models.Count < MostModels; row++)
        {
            if ((last >= 0 && span.AreSame(row, last)) || !batch.IsTest(row))
                continue;
            last = row;
            if (seen.Add(span[row]) == models.Count)
                models.Add(CellText.ToString(cells.Column, span[row]));
        }
        return [.. models];
    }
}
