using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>
/// One method's adjusted keys for any rows of a shard, from any thread. A block is put back in row order for the
/// first reader that needs it, and freed once all of its rows have been read, so each row may be read once.
/// </summary>
/// <param name="round">The round.</param>
/// <param name="shard">The index of the shard.</param>
/// <param name="method">That of the method.</param>
/// <param name="start">Where the rows start among those that the round has of the shard.</param>
/// <param name="count">How many they are.</param>
internal sealed class AdjustedKeys(Round round, int shard, int method, long start, long count)
{
    private readonly BlockReader readBlock = round.Route.Results(shard, method);
    private readonly Dictionary<int, Block> held = [];

    public void Read(long firstRow, Span<double> adjusted)
    {
        firstRow += start;
        while (!adjusted.IsEmpty)
        {
            (long number, long skipped) = Math.DivRem(firstRow, round.Plan.BlockRows);
            int rows = round.Plan.RowsIn(shard, (int)number);
            int taken = (int)Math.Min(adjusted.Length, rows - skipped);
            if (taken == rows)
                readBlock((int)number, adjusted[..rows]);
            else
                ReadPart((int)number, rows, (int)skipped, adjusted[..taken]);
            adjusted = adjusted[taken..];
            firstRow += taken;
        }
    }

    private void ReadPart(int number, int rows, int skipped, Span<double> adjusted)
    {
        Block? block;
        lock (held)
        {
            if (!held.TryGetValue(number, out block))
                held[number] = block = new Block { Unread = OwnRows((long)number * round.Plan.BlockRows, rows) };
        }
        lock (block)
        {
            if (block.Keys is null)
                readBlock(number, (block.Keys = Scratch.Of<double>(rows)).Span);
        }
        block.Keys.Span.Slice(skipped, adjusted.Length).CopyTo(adjusted);
        lock (held)
        {
            if ((block.Unread -= adjusted.Length) == 0 && held.Remove(number))
                block.Keys.Dispose();
        }
    }

    private int OwnRows(long first, int rows) => (int)(Math.Min(first + rows, start + count) - Math.Max(first, start));

    private sealed class Block
    {
        public Scratch<double>? Keys { get; set; }

        public int Unread { get; set; }
    }
}
