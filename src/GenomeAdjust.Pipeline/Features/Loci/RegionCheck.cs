using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>A region that no row can lie in gathers nothing.</summary>
internal sealed class RegionCheck(Region[] regions, Option option) : IScans, IJudges
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        regions is [] ? [] : [new RegionScan(plan, regions, option)];

    void IJudges.Judge(ScannedRows rows)
    {
        if (regions is not [])
            new RegionScan(rows.Plan, regions, option).WarnOfUnmatched(rows);
    }
}
