using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Frames;

/// <summary>A data frame, whose cells are asked of the caller as they are needed.</summary>
internal sealed class FrameTable(FrameSource frame) : Table(frame)
{
    public override Format Format => FrameFormat.Instance;

    public override IReadOnlyList<Column> Columns => frame.Columns;

    public override long ExpectedRows => frame.Rows;

    public override string Description => $"a data frame of {Wording.Count(frame.Rows, "row")}";

    public override Flow<Batch> Read(IReadOnlyList<int> columns, Func<long, long, bool>? needed = null) =>
        Flow.From(
                "list",
                Stretches(Batch.RowsFor(columns.Count)).Where(next => needed?.Invoke(next.First, next.Count) != false)
            )
            .Then("fetch", next => Fetch(columns, next.First, next.Count, chosen: null));

    public override Flow<Batch> ReadStart(IReadOnlyList<int> columns, int rows) =>
        Flow.From("list", Stretches(rows).Take(1)).Then("fetch", next => Fetch(columns, 0, next.Count, chosen: null));

    /// <summary>
    /// Each question costs the caller some time, so few chosen rows are asked for together, however far apart.
    /// </summary>
    public override Flow<Batch> ReadChosen(IReadOnlyList<int> columns, IRowChoice choice)
    {
        int most = Batch.RowsFor(columns.Count);
        IEnumerable<(long First, int[] Rows)> Joined()
        {
            (long first, long chosen) = (0, 0);
            foreach ((long start, int count) in Stretches(most))
            {
                long end = start + count;
                chosen += choice.CountIn(start, count);
                if (chosen < most / 2 && end < frame.Rows && end - first < 1 << 30)
                    continue;
                if (chosen > 0)
                    yield return (first, choice.In(first, (int)(end - first)));
                (first, chosen) = (end, 0);
            }
        }

        return Flow.From("list", Joined())
            .Then("fetch", next => Fetch(columns, next.First, next.Rows.Length, next.Rows));
    }

    /// <summary>The first rows and the counts of consecutive stretches.</summary>
    public IEnumerable<(long First, int Count)> Stretches(int rows)
    {
        for (long first = 0; first < frame.Rows; first += rows)
            yield return (first, (int)Math.Min(rows, frame.Rows - first));
    }

    private static ReadOnlyMemory<int> LevelsOfNumbers(Cells cells, Batch batch)
    {
        ReadOnlySpan<double> doubles = cells.Column.Width == sizeof(double) ? cells.Values<double>() : [];
        if (doubles.Length == cells.Count && MissingKeys.CountBeforeFirst(doubles) == cells.Count)
            return default;
        Scratch<int> levels = batch.Allocate<int>();
        MissingKeys.Mark(doubles, levels.Span);
        ReadOnlySpan<float> floats = doubles.IsEmpty ? cells.Values<float>() : [];
        for (int row = 0; row < floats.Length; row++)
            levels.Span[row] = float.IsNaN(floats[row]) ? 0 : 1;
        return levels.Memory;
    }

    private Batch Fetch(IReadOnlyList<int> columns, long first, int count, int[]? chosen)
    {
        var batch = new Batch(first, count)
        {
            FileBytes = (long)((double)count / frame.Rows * frame.Length),
            Locate = row => Caller.Row(first + (chosen?[row] ?? row)),
        };
        IEnumerable<Cells> Answer()
        {
            Cells[] received = frame.Link.Ask<Cells[]>(
                [frame.Number, first, count, columns.Count, .. columns, .. (chosen ?? []).Select(row => first + row)],
                () => [.. columns.Select(column => Receive(Columns[column], batch))]
            );
            foreach (Cells cells in received)
                yield return cells.Column.Kind == Kind.Floating
                    ? new(cells.Column, cells.Data, LevelsOfNumbers(cells, batch))
                    : cells;
        }
        return batch.With(Answer());
    }

    /// <summary>
    /// A missing number is NaN. After the values of any other type comes a byte for each, which is 1 if it is missing.
    /// </summary>
    private Cells Receive(Column column, Batch batch)
    {
        if (column.Kind == Kind.Text)
            return ReceiveTexts(column, batch);
        Scratch<byte> values = batch.Own(Scratch.Of<byte>(batch.Rows * column.Width));
        frame.Link.Read(values.Span);
        if (column.Kind == Kind.Floating)
            return new(column, values.Memory, ReadOnlyMemory<int>.Empty);

        using Scratch<byte> marks = Scratch.Of<byte>(batch.Rows);
        Span<byte> isMissing = marks.Span;
        frame.Link.Read(isMissing);
        Memory<int> levels = isMissing.ContainsAnyExcept((byte)0) ? batch.Allocate<int>().Memory : default;
        Span<int> present = levels.Span;
        for (int row = 0; row < present.Length; row++)
            present[row] = isMissing[row] == 0 ? 1 : 0;
        return new(column, values.Memory, levels);
    }

    /// <summary>
    /// A list of texts comes as their count, lengths and bytes. Then each row has its place in that, or -1.
    /// </summary>
    private Cells ReceiveTexts(Column column, Batch batch)
    {
        using Scratch<int> lengths = Scratch.Of<int>(frame.Link.ReadCount());
        frame.Link.Read(lengths.Span);
        using Scratch<Extent> list = Scratch.Of<Extent>(lengths.Length);
        Span<Extent> texts = list.Span;
        long bytes = 0;
        for (int text = 0; text < texts.Length; bytes += texts[text++].Length)
            texts[text] = new((int)bytes, lengths.Span[text]);
        if (bytes > Array.MaxLength)
            throw new InsufficientMemoryException();
        Scratch<byte> data = batch.Own(Scratch.Of<byte>((int)bytes));
        frame.Link.Read(data.Span);

        using Scratch<int> indexes = Scratch.Of<int>(batch.Rows);
        Span<int> places = indexes.Span;
        frame.Link.Read(places);
        Scratch<Extent> extents = batch.Allocate<Extent>();
        Span<Extent> cells = extents.Span;
        for (int row = 0; row < cells.Length; row++)
            cells[row] = places[row] < 0 ? Extent.Null : texts[places[row]];
        return new(column, data.Memory, extents.Memory);
    }
}
