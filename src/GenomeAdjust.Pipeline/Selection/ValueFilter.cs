using System.Text;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Selection;

/// <summary>Rows pass where the column has one of the values, as text; <c>*</c> stands for any.</summary>
internal sealed record ValueFilter(string Column, string[] Values) : RowFilter(Column)
{
    public override Action<Batch, Selected>? Bind(InputColumns columns, MissingValues missing)
    {
        ColumnRef column = columns.Named(new(Column, ReadingArguments.Where));
        byte[][] values = [.. Values.Select(Encoding.UTF8.GetBytes)];
        return Values.Contains("*") ? null : (batch, selected) => Keep(column.Of(batch), values, selected.Rows);
    }

    public override string ToString() => $"{Column}={string.Join(" or ", Values)}";

    public static bool IsSame(Column column, ReadOnlySpan<byte> value, ReadOnlySpan<byte> wanted) =>
        column.Kind == Kind.Boolean ? Ascii.EqualsIgnoreCase(value, wanted) : value.SequenceEqual(wanted);

    private static void Keep(Cells cells, byte[][] values, Span<bool> selected)
    {
        using var text = new ByteBuffer();
        CellSpan span = cells.Span;
        for (int row = 0, end; row < selected.Length; row = end)
        {
            end = span.RunEnd(row, selected.Length);
            ReadOnlySpan<byte> value = span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], text);
            bool matches = false;
            foreach (byte[] wanted in values)
                matches |= IsSame(cells.Column, value, wanted);
            if (!matches)
                selected[row..end].Clear();
        }
    }
}
