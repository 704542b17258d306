using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>
/// Has the scan make each new column, so that a row that does not match ends the job at once. The main output is
/// written without reading the input's columns, so the cells are stored for it.
/// </summary>
internal sealed class ExtractedColumns(Extraction[] all) : IPlans, IScans
{
    IEnumerable<NewColumn> IPlans.DerivedColumns =>
        all.Select(
            (one, index) =>
                new NewColumn(
                    Column.Text(one.Name),
                    PColumn: 0,
                    Description: "",
                    (_, shard) => (column, batch, firstRow) => StoredTexts.Load(shard, index, column, batch, firstRow)
                )
        );

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        plan.IsCompanion ? [] : all.Select((one, index) => new Part(one, index, plan.Options.Output is not null));

    private sealed class Part(Extraction extraction, int index, bool isWritten) : ScanPart
    {
        public override Action<BatchScan>? Bind(InputColumns columns)
        {
            ColumnRef column = columns.Named(extraction.Source with { Name = extraction.Name });
            return isWritten ? batch => StoredTexts.Store(batch, index, batch.Cells(column)) : null;
        }
    }
}
