using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>Judges every column of a text input, where it will be written with types.</summary>
internal sealed class ColumnTypes(JobPlan plan) : ScanPart
{
    private static readonly RecordSlot<Dictionary<string, Fits>> Found = new(
        "types",
        ScanJson.Default.DictionaryStringFits
    );
    private readonly Lazy<TextTypes> types = new(() => OfFirstRows(plan.FirstTable.Stored));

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
        // No later row can change the type of a column that is known to hold words.
        ColumnRef[] open =
        [
            .. columns
                .Table.Stored.PlainColumns.Where(column => !types.Value.IsText(columns.Table.Names[column]))
                .Select(columns.At),
        ];
        return batch => Array.ForEach(open, column => types.Value.Observe(batch.Cells(column)));
    }

    public override void Save(Slots shard) => shard.Put(Found, new(types.Value.ByName));

    private static TextTypes OfFirstRows(Table table)
    {
        var types = new TextTypes([]);
        using TableSample? sample = table.Format.IsTyped ? null : TableSample.Try(table, table.PlainColumns, rows: 10);
        foreach (int column in sample is null ? [] : table.PlainColumns)
            types.Observe(sample![column]);
        return types;
    }
}
