using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>Whatever weights or chooses the tests must not look at their results.</summary>
internal sealed class CovariateCheck : Feature
{
    private const int MostColumns = 8;

    /// <summary>
    /// How a column that the job weights or chooses by relates to a p column. Its role helps where few p are large.
    /// </summary>
    public static Dependence Of(ScannedRows rows, int pColumn, string name)
    {
        (Roles roles, PColumn column) = (rows.Plan.Roles, rows.Plan.PColumns[pColumn]);
        RandomRow[] sample = pColumn < MostColumns ? new RandomRows(rows.Plan, pColumn, name).Of(rows) : [];
        Dependence shown = DependenceTest.Of(sample.Select(row => (row.Key, row.Value)));
        return shown is Dependence.None or Dependence.Outcome || !roles.IsOutcome(column, name) ? shown
            : shown == Dependence.Likely ? Dependence.Outcome
            : Dependence.Likely;
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        from name in Named(plan)
            .Select(column => column.Name)
            .Concat(plan.Options.Where.OfType<Comparison>().Select(filter => filter.Column))
            .Distinct()
        from pColumn in Enumerable.Range(0, Math.Min(MostColumns, plan.PColumns.Length))
        select new RandomRows(plan, pColumn, name);

    public override void Judge(ScannedRows rows)
    {
        foreach ((string name, Option option) in Named(rows.Plan))
        {
            foreach ((int index, PColumn column) in rows.Plan.PColumns.Index())
                Judge(
                    rows,
                    Of(rows, index, name),
                    $"{option}: {Wording.Quote(name)} follows {Wording.Quote(column.Name)}"
                );
        }
    }

    private static IEnumerable<NamedColumn> Named(JobPlan plan) =>
        plan.Options.Features.SelectMany(feature => feature.Covariates);

    private static void Judge(ScannedRows rows, Dependence dependence, string follows)
    {
        const string Rule =
            "Then noise passes, and no error rate holds. Take a column that was fixed before the results, "
            + "such as the mean count or the allele frequency.";
        if (dependence == Dependence.Outcome && !rows.Options.Strictness.Accepted.Contains(Concern.DependentCovariate))
            throw Fault.BadData(
                $"{follows} as an effect or a test statistic does, also where there is no signal. {Rule} If it "
                    + $"was, give --accept {Warning.NameOf(Concern.DependentCovariate)}."
            );
        if (dependence >= Dependence.Likely)
            rows.Plan.Warnings.Add(
                Concern.DependentCovariate,
                $"{follows} more closely than a covariate should, and may be a result of the tests. {Rule}"
            );
    }
}
