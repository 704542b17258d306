using GenomeAdjust.Engine;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The rows of a shard once for each p column, one column after the other.</summary>
internal sealed class PooledInput(RoundInput[] columns) : RoundInput(columns[0].Rows * columns.Length)
{
    public override void ReadKeys(long firstRow, Span<double> keys) =>
        Read(firstRow, keys, (column, first, part) => column.ReadKeys(first, part));

    public override void ReadFamilies(long firstRow, Span<int> families) =>
        Read(firstRow, families, (column, first, part) => column.ReadFamilies(first, part));

    public override void ReadPayload(long firstRow, Span<double> payload) =>
        Read(firstRow, payload, (column, first, part) => column.ReadPayload(first, part));

    private void Read<T>(long firstRow, Span<T> values, Action<RoundInput, long, Span<T>> read)
    {
        for (int count; !values.IsEmpty; firstRow += count)
        {
            (long column, long first) = Math.DivRem(firstRow, columns[0].Rows);
            count = (int)Math.Min(values.Length, columns[0].Rows - first);
            read(columns[column], first, values[..count]);
            values = values[count..];
        }
    }
}
