using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>Judges every column of a text input, where it will be written with types.</summary>
internal sealed class ColumnTypes : ScanPart
{
    private static readonly RecordSlot<Dictionary<string, Fits>> Found = new(
        "types",
        ScanJson.Default.DictionaryStringFits
    );
    private readonly TextTypes types = new([]);

    /// <summary>The types that hold the values of all inputs.</summary>
    public static TextTypes Of(ScannedRows rows) =>
        new(
            !rows.Plan.NeedsTypes
                ? []
                : rows
                    .Shards.SelectMany(shard => shard.Slots.Get(Found))
                    .GroupBy(column => column.Key, column => column.Value)
                    .ToDictionary(column => column.Key, column => column.Aggregate((all, next) => all & next))
        );

    public override Action<BatchScan>? Bind(InputColumns columns)
    {
        if (columns.Table.Columns.Any(column => column.IsTyped))
            return null;
        ColumnRef[] all = [.. Enumerable.Range(0, columns.Table.Columns.Count).Select(columns.At)];
        return batch => Array.ForEach(all, column => types.Observe(batch.Cells(column)));
    }

    public override void Save(Slots shard) => shard.Put(Found, new(types.ByName));
}
