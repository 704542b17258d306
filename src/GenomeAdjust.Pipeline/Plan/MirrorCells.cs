using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>In a symmetric matrix, the diagonal and the mirror image of each pair are no tests.</summary>
internal static class MirrorCells
{
    /// <summary>
    /// The matrix, where the job is to test just one half. That needs one family of all cells, and rows that are
    /// named like the columns. Any other symmetric matrix gets only a warning, unless the user has dealt with its rows.
    /// </summary>
    public static SymmetricMatrix? Of(JobPlan plan)
    {
        JobOptions options = plan.Options;
        string first = plan.FirstTable.NameToOffer(0);
        if (
            options.Where.Any(filter => Table.SameName(filter.Column, first))
            || SymmetricMatrix.Find(plan.Roles, plan.PColumns) is not { } matrix
        )
            return null;
        bool isHalved =
            matrix.Labels is not null
            && plan.IsPooled
            && options is { IsGrouped: false, Where: [] }
            && plan.Inputs.Files.Count == 1;
        const string AllCount = "All its cells count as tests, also those of the diagonal.";
        string consequence =
            isHalved
                ? $"Only the cells {(matrix.KeepsUpper ? "above" : "below")} the diagonal are tests. "
                    + $"{Wording.Options("--where", [$"{first}=*"])} takes all."
            : matrix.Labels is null ? $"{AllCount} Empty that and one half to count each pair once."
            : $"{AllCount} With --pool, one input and neither --by nor --where, each pair counts once.";
        plan.Warnings.Add(Concern.SymmetricMatrix, $"The p columns are a symmetric matrix of pairs. {consequence}");
        return isHalved ? matrix : null;
    }
}
