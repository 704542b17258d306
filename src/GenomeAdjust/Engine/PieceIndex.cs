using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Engine;

/// <summary>The rows that one block gives to one range.</summary>
/// <param name="Start">How many rows come before them, in the block or in the range.</param>
/// <param name="Rows">How many they are.</param>
internal readonly record struct Piece(int Start, int Rows);

/// <summary>
/// Where each piece lies in its block, for the sort, and in its range, for the results. There are as many pieces as
/// blocks times ranges, so the index lies in the store and counts against its budget. It is cut into bands of blocks,
/// so that it can be turned from rows into columns a little at a time.
/// </summary>
internal sealed class PieceIndex
{
    private const int BandBlocks = 64;

    /// <summary>[shard][block]: the rows for each range, until the index is built.</summary>
    private static readonly Slot<int> BlockCounts = new("block-counts");

    /// <summary>[shard][band]: for each range, its pieces by their starts in the blocks.</summary>
    private static readonly Slot<Piece> InBlocks = new("in-blocks");

    /// <summary>
    /// [shard][band]: for each block, its pieces by their starts among the shard's rows of each range.
    /// </summary>
    private static readonly Slot<Piece> InRanges = new("in-ranges");

    /// <summary>[shard]: the rows for each range.</summary>
    private static readonly Slot<int> ShardTotals = new("shard-totals");

    private readonly Round round;
    private readonly long[] rowsBelow;

    public PieceIndex(Round round)
    {
        this.round = round;
        int[] rows = RowsBefore(round.Shards);
        rowsBelow = new long[rows.Length + 1];
        for (int range = 0; range < rows.Length; range++)
            rowsBelow[range + 1] = rowsBelow[range] + rows[range];
    }

    public static void NoteBlock(Round round, int shard, int block, ReadOnlySpan<int> rowsOfEachRange) =>
        round.Put(BlockCounts[shard][block], rowsOfEachRange);

    /// <summary>Builds a shard's part of the index, once all its blocks are noted.</summary>
    public static void Build(Round round, int shard)
    {
        int ranges = round.Plan.Ranges.Length;
        int[] totals = new int[ranges];
        int[] counts = new int[ranges];
        foreach ((int band, int[] blocks) in Enumerable.Range(0, round.Plan.Blocks(shard)).Chunk(BandBlocks).Index())
        {
            using Scratch<Piece> inBlocks = Scratch.Of<Piece>(ranges * blocks.Length);
            using Scratch<Piece> inRanges = Scratch.Of<Piece>(ranges * blocks.Length);
            foreach ((int place, int block) in blocks.Index())
            {
                round.Get(BlockCounts[shard][block]).Read(0, counts);
                round.Drop(BlockCounts[shard][block]);
                for (int range = 0, start = 0; range < ranges; start += counts[range++])
                {
                    inBlocks.Span[range * blocks.Length + place] = new(start, counts[range]);
                    inRanges.Span[place * ranges + range] = new(totals[range], counts[range]);
                    totals[range] = checked(totals[range] + counts[range]);
                }
            }
            round.Put(InBlocks[shard][band], inBlocks.Span);
            round.Put(InRanges[shard][band], inRanges.Span);
        }
        round.Put(ShardTotals[shard], totals);
    }

    public int RowsIn(int range) => (int)(rowsBelow[range + 1] - rowsBelow[range]);

    /// <summary>How many of its family's p-values come before a slice.</summary>
    public long RanksBelow(int range) => rowsBelow[range] - rowsBelow[range - round.Plan.Ranges[range].Slice];

    /// <summary>For each range, how many of its rows come from the shards before one.</summary>
    public int[] RowsBefore(int shard)
    {
        int[] rows = new int[round.Plan.Ranges.Length];
        for (int earlier = 0; earlier < shard; earlier++)
        {
            foreach ((int range, int count) in round.Get(ShardTotals[earlier]).ToArray().Index())
                rows[range] = checked(rows[range] + count);
        }
        return rows;
    }

    /// <summary>Reads a block's piece of each range, by its start among the shard's rows of that range.</summary>
    public void ReadPiecesOfBlock(int shard, int block, Span<Piece> pieces) =>
        round.Get(InRanges[shard][block / BandBlocks]).Read((long)(block % BandBlocks) * pieces.Length, pieces);

    /// <summary>The bands of all shards, for <see cref="ReadPiecesOfRange"/>.</summary>
    public Stored<Piece>[] OpenBands() =>
        [
            .. from shard in Enumerable.Range(0, round.Shards)
            from band in Enumerable.Range(0, (round.Plan.Blocks(shard) + BandBlocks - 1) / BandBlocks)
            select round.Get(InBlocks[shard][band]),
        ];

    /// <summary>Reads a range's piece of each block of each shard, by its start in that block.</summary>
    public void ReadPiecesOfRange(Stored<Piece>[] bands, int range, Span<Piece> pieces)
    {
        foreach (Stored<Piece> band in bands)
        {
            int blocks = band.Count / round.Plan.Ranges.Length;
            band.Read((long)range * blocks, pieces[..blocks]);
            pieces = pieces[blocks..];
        }
    }
}
