using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// A column that the user names for a role must be there, also where the job has no use for the role.
/// </summary>
internal sealed class StatedColumnCheck : IPlans
{
    void IPlans.CheckInput(JobPlan plan, Input input, Table table)
    {
        StatedRoles stated = plan.Options.PColumns.Stated;
        foreach (ColumnRole role in stated.OfInputs.Where(role => !stated.IsNone(role)))
        {
            if (role != ColumnRole.Chromosome || input.FolderKey(stated.NameFor(role)!) is null)
                _ = stated.In(table, role);
            if (plan.PColumns.Length > 1 && role <= ColumnRole.Adjusted)
                throw Fault.Usage(
                    $"--column {StatedRoles.NameOf(role)} names a column of one test, and {plan.PColumns.Length} p "
                        + "columns are adjusted. Choose one with -p."
                );
        }
    }
}
