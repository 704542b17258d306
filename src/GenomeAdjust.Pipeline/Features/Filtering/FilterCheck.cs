using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>Refuses a p column as the covariate, before any row is read.</summary>
internal sealed class FilterCheck(string column) : IPlans
{
    void IPlans.CheckInput(JobPlan plan, Input input, Table table)
    {
        if (plan.PColumns.Any(source => Table.SameName(source.Name, column)))
            throw Fault.Usage(
                "--filter-by needs a column that is independent of p under the null, such as baseMean, and not p "
                    + "itself."
            );
    }
}
