using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>A file that is written beside the main output. The job checks its name, stages it and commits it.</summary>
internal abstract record SideOutput(string Path);

/// <summary>
/// A table, in the format that its name asks for. Tables are written first, as they may give warnings.
/// </summary>
internal sealed record SideTable(string Path, Action<AdjustedRows, TableOutput> Write) : SideOutput(Path);

/// <summary>A page or a record of the run. It is made last, when all warnings are known.</summary>
internal sealed record SideDocument(string Path, Func<AdjustedRows, JobSummary, byte[]> Content) : SideOutput(Path);

/// <summary>Where a side table goes.</summary>
internal sealed class TableOutput(Sink sink, OutputFormat format, Workers workers)
{
    private long underflows;

    public OutputFormat Format => format;

    /// <summary>The results that were too small for the format's numbers.</summary>
    public long Underflows => underflows;

    /// <summary>Writes a row for each item. <paramref name="add"/> adds a cell to every column.</summary>
    public void Write<T>(IEnumerable<Column> columns, IEnumerable<T> items, Action<T, CellBuilder[]> add)
    {
        Column[] counting = Counting(columns);
        format.Writer(sink, counting).WriteRows(counting, items, add, workers.Cancellation);
    }

    /// <summary>The same where any thread can make the rows, which come in runs of at most a given length.</summary>
    public void WriteInParallel(IEnumerable<Column> columns, Func<int, IEnumerable<PendingRows>> runs)
    {
        Column[] counting = Counting(columns);
        format.Writer(sink, counting).WriteInParallel(counting, runs, workers);
    }

    private Column[] Counting(IEnumerable<Column> columns) =>
        [.. columns.Select(column => column with { OnUnderflow = count => Interlocked.Add(ref underflows, count) })];
}
