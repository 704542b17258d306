using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>A region that no row can lie in gathers nothing.</summary>
internal sealed class RegionCheck(Func<JobPlan, RegionScan> scan) : IScans, IJudges
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [scan(plan)];

    void IJudges.Judge(ScannedRows rows) => scan(rows.Plan).WarnOfUnmatched(rows);
}
