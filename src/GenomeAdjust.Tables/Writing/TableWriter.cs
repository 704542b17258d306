using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Writing;

/// <summary>Rows that are yet to be made, by adding so many cells to every column.</summary>
internal sealed record PendingRows(int Count, Action<CellBuilder[]> AddTo);

/// <summary>Writes a new table from batches of cells.</summary>
internal abstract class TableWriter
{
    /// <summary>Writes the whole table.</summary>
    public abstract void Write(Flow<Batch> batches, Workers workers);

    /// <summary>Writes rows that are made one at a time, each by adding a cell to every column.</summary>
    public void WriteRows<T>(
        IReadOnlyList<Column> columns,
        IEnumerable<T> items,
        Action<T, CellBuilder[]> add,
        CancellationToken cancellation
    )
    {
        IEnumerable<Batch> Batches()
        {
            int most = BatchRows(columns);
            using IEnumerator<T> item = items.GetEnumerator();
            for (int rows = most; rows == most;)
            {
                using var memory = new Batch(0, most);
                CellBuilder[] builders = [.. columns.Select(memory.Build)];
                for (rows = 0; rows < most && item.MoveNext(); rows++)
                    add(item.Current, builders);
                yield return new Batch(0, rows).With(builders.Select(builder => builder.Cells));
            }
        }

        // On one thread, a batch is written before the next is made, so its memory can stay with the loop.
        Write(Flow.From("gather", Batches()), new Workers(1, cancellation));
    }

    /// <summary>The same where any thread can make the rows, which come in runs of at most a given length.</summary>
    public void WriteInParallel(Column[] columns, Func<int, IEnumerable<PendingRows>> runs, Workers workers)
    {
        Batch Build(PendingRows rows)
        {
            var batch = new Batch(0, rows.Count);
            IEnumerable<Cells> Filled()
            {
                CellBuilder[] builders = [.. columns.Select(batch.Build)];
                rows.AddTo(builders);
                foreach (CellBuilder builder in builders)
                    yield return builder.Cells;
            }

            return batch.With(Filled());
        }

        Write(Flow.From("gather", runs(BatchRows(columns) / 4)).Then("build", Build), workers);
    }

    /// <summary>The second column of a name becomes name_2, or name_3 where another is called that.</summary>
    public static Column[] Distinct(IEnumerable<Column> columns)
    {
        Column[] all = [.. columns];
        HashSet<string> taken = [.. all.Select(column => column.Name)];
        HashSet<string> seen = [];
        string Free(string name) =>
            seen.Add(name) ? name : Enumerable.Range(2, all.Length).Select(n => $"{name}_{n}").First(taken.Add);
        return [.. all.Select(column => column with { Name = Free(column.Name) })];
    }

    /// <summary>For a format in which every column needs a name of its own.</summary>
    protected static Column[] Named(IEnumerable<Column> columns) =>
        Distinct(
            columns.Select(
                (column, index) =>
                    column.Name.Length > 0
                        ? column
                        : column with
                        {
                            Name = index == 0 ? "row_name" : $"column_{index + 1}",
                        }
            )
        );

    private static int BatchRows(IReadOnlyList<Column> columns) => Math.Clamp((1 << 18) / columns.Count, 16, 1 << 14);
}
