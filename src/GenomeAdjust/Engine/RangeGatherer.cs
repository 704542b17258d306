using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Engine;

/// <summary>Collects the rows of a range from all blocks. Their memory is returned as the pieces are taken.</summary>
internal sealed class RangeGatherer
{
    private readonly Round round;
    private readonly Stored<Piece>[] bands;

    /// <summary>Each is opened once it is needed, since other ranges may have taken all of its rows.</summary>
    private readonly Lazy<Block>[] blocks;

    public RangeGatherer(Round round)
    {
        this.round = round;
        bands = round.Pieces.OpenBands();
        blocks =
        [
            .. from shard in Enumerable.Range(0, round.Shards)
            from block in Enumerable.Range(0, round.Plan.Blocks(shard))
            select new Lazy<Block>(() => new Block(round, shard, block)),
        ];
    }

    public void Gather(int range, Rows rows)
    {
        using Scratch<Piece> pieces = Scratch.Of<Piece>(blocks.Length);
        round.Pieces.ReadPiecesOfRange(bands, range, pieces.Span);
        int filled = 0;
        for (int b = 0; b < blocks.Length; b++)
        {
            Piece piece = pieces.Span[b];
            if (piece.Rows > 0)
                blocks[b].Value.Take(piece, rows, filled);
            filled += piece.Rows;
        }
        rows.MakeKeys();
    }

    private sealed class Block(Round round, int shard, int number)
    {
        private readonly Stored<double> keys = round.Get(RoundSlots.BlockKeys[shard][number]);
        private readonly Stored<int> families = round.Get(RoundSlots.BlockFamilies[shard][number]);
        private readonly Stored<double> payload = round.Get(RoundSlots.BlockPayload[shard][number]);
        private int taken;

        public void Take(Piece piece, Rows rows, int at)
        {
            keys.Take(piece.Start, rows.Raw.Slice(at, piece.Rows));
            if (!rows.Families.IsEmpty)
                families.Take(piece.Start, rows.Families.Slice(at, piece.Rows));
            if (!rows.Payload.IsEmpty)
                payload.Take(piece.Start, rows.Payload.Slice(at, piece.Rows));
            if (Interlocked.Add(ref taken, piece.Rows) < keys.Count)
                return;
            round.Drop(RoundSlots.BlockKeys[shard][number]);
            round.Drop(RoundSlots.BlockFamilies[shard][number]);
            round.Drop(RoundSlots.BlockPayload[shard][number]);
        }
    }
}
