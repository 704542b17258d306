using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Regions;

/// <summary>Leaves the rows out, and says where that has not gone as the user will expect.</summary>
internal sealed class Exclusion(Func<JobPlan, RegionScan> scan) : IScans, IJudges
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [scan(plan)];

    void IJudges.Judge(ScannedRows rows)
    {
        if (rows.Plan.IsCompanion)
            return;
        RegionScan regions = scan(rows.Plan);
        if (rows.Tally.Rows > 0 && rows.Tally.Excluded == rows.Tally.Rows)
            throw Fault.BadData($"{rows.Plan.InputName}: {regions.Option} leaves no row to test.");
        regions.WarnOfUnmatched(rows);
        if (regions.Of(rows).Unplaced is > 0 and var unplaced)
            rows.Plan.Warnings.Add(
                Concern.UnplacedRows,
                $"{Wording.Count(unplaced, "test has", "tests have")} no place, so {regions.Option} cannot leave "
                    + "such rows out. They are adjusted like all others."
            );
    }
}
