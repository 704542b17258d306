using System.Text;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>The tests that a word in one of their columns sets apart from the others.</summary>
/// <param name="Column">The column.</param>
/// <param name="Mark">Its value in the first of them.</param>
/// <param name="Count">How many there are.</param>
internal sealed record MarkCount(string Column, string Mark, long Count)
{
    public static MarkCount None { get; } = new("", "", 0);

    public static Finding<MarkCount> Finding(string name) =>
        new(new(name, CheckJson.Default.MarkCount), None, (first, later) => first.Plus(later));

    /// <summary>Counts the marks in the first of some columns that has any.</summary>
    public static Finding<MarkCount>.Finder? Finder(
        IEnumerable<(ColumnRef Column, Func<ReadOnlySpan<byte>, bool> IsMark)> sought
    ) =>
        sought.ToArray() is [_, ..] columns
            ? (batch, _) =>
                columns
                    .Select(column => Find(batch, batch.Cells(column.Column), column.IsMark))
                    .FirstOrDefault(found => found.Count > 0, None)
            : null;

    /// <summary>Letter case does not count.</summary>
    public static bool IsOneOf(ReadOnlySpan<byte> value, string[] marks)
    {
        foreach (string mark in marks)
        {
            if (Ascii.EqualsIgnoreCase(value, mark))
                return true;
        }
        return false;
    }

    /// <summary>Whether there are such tests, and others beside them.</summary>
    public bool AreAmongOthers(Tally tally) => Count > 0 && Count < tally.Columns.Max(counted => counted.Tested);

    private static MarkCount Find(BatchScan batch, Cells cells, Func<ReadOnlySpan<byte>, bool> isMark)
    {
        CellSpan span = cells.Span;
        string? mark = null;
        int count = 0;
        for (int row = 0, end; row < batch.Rows; row = end)
        {
            end = span.RunEnd(row, batch.Rows);
            if (!isMark(span[row]))
                continue;
            mark ??= CellText.ToString(cells.Column, span[row]);
            for (int marked = row; marked < end; marked++)
                count += batch.IsTest(marked) ? 1 : 0;
        }
        return count == 0 ? None : new(cells.Column.Name, mark!, count);
    }

    private MarkCount Plus(MarkCount later) =>
        Count == 0 ? later
        : later.Column == Column ? this with { Count = Count + later.Count }
        : this;
}
