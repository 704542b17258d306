using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Selection;

/// <summary>A condition of <c>--where</c>. A row is a test only where all of them hold.</summary>
internal abstract record RowFilter(string Column)
{
    /// <summary>The values of one column are alternatives, and become one filter. Those come first.</summary>
    public static RowFilter[] Parse(IEnumerable<string> conditions) => Joined(conditions.Select(Parse));

    /// <summary>Checks the filters once the columns are known, since a name may end as an operator starts.</summary>
    public static RowFilter[] Settled(IEnumerable<RowFilter> filters, Table table) =>
        Joined(filters.Select(filter => filter is Comparison comparison ? comparison.Settled(table) : filter));

    /// <summary>Finds its column in an input. Returns null where every row passes.</summary>
    public abstract Action<Batch, Selected>? Bind(InputColumns columns, MissingValues missing);

    /// <summary>
    /// The first = decides, so a value may hold any sign. Without one the last sign does, as in Pr(&gt;F)&lt;0.5.
    /// </summary>
    private static RowFilter Parse(string condition)
    {
        int equals = condition.IndexOf('=', StringComparison.Ordinal);
        int start =
            equals < 0 ? condition.LastIndexOfAny(['<', '>'])
            : equals > 1 && "<>!".Contains(condition[equals - 1]) ? equals - 1
            : equals;
        if (start < 1)
            throw Fault.Usage(
                $"--where must be COLUMN=VALUE, or a comparison such as 'MAF>=0.01', not {Wording.Quote(condition)}. "
                    + "In a shell, < and > need quotes around the condition."
            );
        int end = Math.Max(start, equals) + 1;
        return start == equals
            ? new ValueFilter(condition[..start], [condition[end..]])
            : new Comparison(condition[..start], condition[start..end], condition[end..]);
    }

    private static RowFilter[] Joined(IEnumerable<RowFilter> filters) =>
        [
            .. filters
                .OfType<ValueFilter>()
                .GroupBy(filter => filter.Column)
                .Select(same => new ValueFilter(same.Key, [.. same.SelectMany(filter => filter.Values)])),
            .. filters.OfType<Comparison>(),
        ];
}

/// <summary>The rows of a batch that the filters so far have let pass.</summary>
internal sealed class Selected(Memory<bool> rows)
{
    private readonly List<Doubt> doubts = [];

    public Span<bool> Rows => rows.Span;

    /// <summary>The conditions with != whose value was seen.</summary>
    public HashSet<Comparison> Met { get; } = [];

    /// <summary>
    /// Notes a cell that cannot be compared. That is a fault only if no other filter leaves its row out.
    /// </summary>
    public void CannotCompare(int row, Cells cells, Comparison comparison) => doubts.Add(new(row, cells, comparison));

    public Doubt? FirstDoubt() => doubts.Where(doubt => Rows[doubt.Row]).MinBy(doubt => doubt.Row);
}

internal sealed record Doubt(int Row, Cells Cells, Comparison Comparison);
