using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Engine;

/// <summary>
/// Undoes the partition: gives one method's adjusted keys for the rows of a shard, NaN where a row is no test.
/// </summary>
internal sealed class ResultReader
{
    private readonly Round round;
    private readonly int shard;
    private readonly Stored<double>[] results;
    private readonly int[] rowsOfEarlierShards;

    /// <summary>The one value of each range that has only one; otherwise NaN.</summary>
    private readonly double[] constants;

    public ResultReader(Round round, int shard, int method)
    {
        this.round = round;
        this.shard = shard;
        results =
        [
            .. Enumerable.Range(0, round.Plan.Ranges.Length).Select(r => round.Get(RoundSlots.Results[r][method])),
        ];
        constants = [.. results.Select(stored => stored.Count == 1 ? stored.Single() : double.NaN)];
        rowsOfEarlierShards = round.Pieces.RowsBefore(shard);
    }

    public void ReadBlock(int block, Span<double> destination)
    {
        using Scratch<Piece> pieces = Scratch.Of<Piece>(results.Length);
        using Scratch<double> byRange = Scratch.Of<double>(destination.Length);
        round.Pieces.ReadPiecesOfBlock(shard, block, pieces.Span);
        int[] starts = new int[results.Length + 1];
        for (int r = 0; r < results.Length; r++)
        {
            Piece piece = pieces.Span[r];
            Span<double> values = byRange.Span.Slice(starts[r], piece.Rows);
            if (double.IsNaN(constants[r]))
                results[r].Read(rowsOfEarlierShards[r] + piece.Start, values);
            else
                values.Fill(constants[r]);
            starts[r + 1] = starts[r] + piece.Rows;
        }

        // The rows that are no tests come last.
        byRange.Span[starts[^1]..].Fill(double.NaN);
        using Scratch<ushort> ranges = round.Get(RoundSlots.BlockRanges[shard][block]).Load();
        Interleave(byRange.Span, ranges.Span, starts, destination);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Interleave(
        ReadOnlySpan<double> pieces,
        ReadOnlySpan<ushort> ranges,
        int[] next,
        Span<double> destination
    )
    {
        for (int i = 0; i < ranges.Length; i++)
            destination[i] = pieces[next[ranges[i]]++];
    }
}
