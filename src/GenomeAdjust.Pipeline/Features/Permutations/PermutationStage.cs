using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Permutations;

/// <summary>One task reads the permutations, and stores what the method needs of them.</summary>
internal sealed class PermutationStage(string file) : IPrepares, IAdjusts
{
    private static readonly Slot<int> Count = new("permutations");
    private static readonly Slot<double> Starts = new("interval-starts");
    private static readonly Slot<double> Ends = new("interval-ends");

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [Stage.Once<ScannedRows>("permutations", ReadTable)];

    MethodSettings IAdjusts.Configure(MethodSettings settings, ScannedRows rows) =>
        settings with
        {
            Permutations = new MinP(
                rows.Slots.Get(Starts).ToArray(),
                rows.Slots.Get(Ends).ToArray(),
                rows.Slots.Get(Count).Single()
            ),
        };

    private void ReadTable(ScannedRows rows)
    {
        MinP procedure = PermutationTable.Read(rows, file);
        rows.Slots.Put<double>(Starts, procedure.Starts);
        rows.Slots.Put<double>(Ends, procedure.Ends);
        rows.Slots.Put(Count, procedure.Permutations);
    }
}
