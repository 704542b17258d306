using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>A column that weights or filters the tests must not follow their results.</summary>
internal sealed class CovariateCheck : IScans, IJudges
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        from covariate in Named(plan)
        from pColumn in Enumerable.Range(0, Math.Min(RandomSample.MostColumns, plan.PColumns.Length))
        select Sample(plan, pColumn, covariate);

    void IJudges.Judge(ScannedRows rows)
    {
        foreach (NamedColumn covariate in Named(rows.Plan))
        {
            foreach ((int index, PColumn column) in rows.Plan.PColumns.Index())
                Judge(
                    rows,
                    Of(rows, index, covariate),
                    $"{covariate.NamedBy}: {Wording.Quote(covariate.Name)} follows {Wording.Quote(column.Name)}"
                );
        }
    }

    private static RandomSample Sample(JobPlan plan, int pColumn, NamedColumn covariate) =>
        new(plan, pColumn, covariate.NamedBy.Key, covariate.Name);

    /// <summary>The column's role helps where few p-values are large.</summary>
    private static Dependence Of(ScannedRows rows, int pColumn, NamedColumn covariate)
    {
        RandomRow[] sample = pColumn < RandomSample.MostColumns ? Sample(rows.Plan, pColumn, covariate).Of(rows) : [];
        Dependence shown = DependenceTest.Of(sample.Select(row => (row.Key, row.Value)));
        return shown is Dependence.None or Dependence.Outcome
            || !rows.Plan.Roles.IsOutcome(rows.Plan.PColumns[pColumn], covariate.Name)
                ? shown
            : shown == Dependence.Likely ? Dependence.Outcome
            : Dependence.Likely;
    }

    private static IEnumerable<NamedColumn> Named(JobPlan plan) =>
        plan.Options.Features.Gather(feature => feature.FavoursBy);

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
