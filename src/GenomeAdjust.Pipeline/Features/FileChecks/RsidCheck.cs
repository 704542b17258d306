using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>The eQTL Catalogue repeats a test for each rsid of its variant.</summary>
internal sealed class RsidCheck : IScans, IJudges
{
    private static readonly Finding<long> Repeats = new(
        new("repeats", CheckJson.Default.Int64),
        0,
        (first, later) => first + later
    );

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [Repeats.Scan(Bind)];

    void IJudges.Judge(ScannedRows rows)
    {
        if (rows.Found(Repeats) is > 0 and var count)
            rows.Plan.Warnings.Add(
                Concern.RepeatedRows,
                $"{Wording.Count(count, "row")} repeat the variant and trait of the row before, "
                    + "once for each rsid. Each row counts as a test; drop the repeats to count them once."
            );
    }

    private static Finding<long>.Finder? Bind(InputColumns columns) =>
        columns.HasText("rsid")
        && columns.OptionalText("molecular_trait_id") is { } trait
        && columns.OptionalText("variant") is { } variant
            ? (batch, _) => Count(batch.Keys[0].Span, batch.Cells(variant).Span, batch.Cells(trait).Span)
            : null;

    private static int Count(ReadOnlySpan<double> keys, CellSpan variants, CellSpan traits)
    {
        int repeats = 0;
        for (int row = 1; row < keys.Length; row++)
        {
            if (
                keys[row] == keys[row - 1]
                && variants[row].SequenceEqual(variants[row - 1])
                && traits[row].SequenceEqual(traits[row - 1])
            )
                repeats++;
        }
        return repeats;
    }
}
