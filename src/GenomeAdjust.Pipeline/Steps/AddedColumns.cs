using GenomeAdjust.Memory;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Steps;

/// <summary>The new columns of a shard, for one pass over its rows.</summary>
internal sealed class AddedColumns(Job job, Shard shard)
{
    private readonly ReadKeys[] readers =
    [
        .. job.Plan.NewColumns.Select(column =>
            column.Holds == Holds.Deflated
                ? (ReadKeys)job.Keys(shard, column.PColumn).Read
                : job.Adjusted(shard, column.PColumn, column.Method).Read
        ),
    ];

    private long underflows;

    private delegate void ReadKeys(long firstRow, Span<double> keys);

    /// <summary>The results that were too small for the output's type.</summary>
    public long Underflows => underflows;

    public static Column Describe(NewColumn column) =>
        column.Holds == Holds.Rejected ? Column.Boolean(column.Name) : Column.PValue(column.Name, column.Scale);

    /// <summary>For the input that starts at a row of the shard.</summary>
    public AddedColumn[] From(long firstRow) =>
        [
            .. job.Plan.NewColumns.Zip(
                readers,
                (added, read) =>
                {
                    Column column = Describe(added) with
                    {
                        OnUnderflow = count => Interlocked.Add(ref underflows, count),
                    };
                    return new AddedColumn(
                        column,
                        batch =>
                        {
                            Scratch<double> keys = batch.Allocate<double>();
                            read(firstRow + batch.FirstRow, keys.Span);
                            return added.Holds == Holds.Rejected
                                ? Decide(column, batch, keys.Span, job.Level(added.PColumn, added.Method))
                                : new Cells(column, keys.As<byte>(), ReadOnlyMemory<int>.Empty);
                        }
                    )
                    {
                        Source = job.Plan.PColumns[added.PColumn].Name,
                        Description = InWords(added),
                    };
                }
            ),
        ];

    private string InWords(NewColumn column)
    {
        string method = job.Options.Methods[column.Method].Method.Name;
        string scale = column.Scale == PValueScale.NegativeLog10 ? "-log10 " : "";
        return column.Holds switch
        {
            Holds.Deflated => $"{scale}p-value after genomic control",
            Holds.Adjusted => $"{scale}p-value adjusted by {method}",
            _ when job.Options.Across is { } across =>
                $"1 where {method} within groups and {across.Method} across them reject at {job.Options.Alpha}",
            _ => $"1 where {method} rejects at {job.Options.Alpha}",
        };
    }

    private static Cells Decide(Column column, Batch batch, ReadOnlySpan<double> adjusted, double level)
    {
        Scratch<byte> flags = batch.Allocate<byte>();
        Scratch<int> levels = batch.Allocate<int>();
        for (int row = 0; row < adjusted.Length; row++)
            (flags.Span[row], levels.Span[row]) = (
                adjusted[row] <= level ? (byte)1 : (byte)0,
                double.IsNaN(adjusted[row]) ? 0 : 1
            );
        return new Cells(column, flags.Memory, levels.Memory);
    }
}
