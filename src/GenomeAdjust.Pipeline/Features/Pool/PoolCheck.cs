using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Pool;

internal sealed class PoolCheck : IJudges
{
    void IJudges.Judge(ScannedRows rows)
    {
        if (!rows.Plan.IsPooled)
            rows.Plan.Warnings.Add(
                Concern.WithoutEffect,
                "--pool has no effect: there is one p column. Give -p several, or a pattern such as 'pval_*'."
            );
    }
}
