using System.Numerics;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>Turns the cells of one batch into keys, weights and labels, and checks them.</summary>
internal sealed class BatchScan
{
    private readonly JobPlan plan;
    private readonly ScanColumns columns;
    private readonly Batch batch;

    /// <summary>Empty where every row is selected.</summary>
    private readonly Memory<bool> selected;

    public BatchScan(JobPlan plan, ScanColumns columns, Batch batch)
    {
        (this.plan, this.columns, this.batch) = (plan, columns, batch);
        selected = Select();
        Tally.Columns = new ColumnTally[plan.PColumns.Length];
        Keys = [.. plan.PColumns.Select(ReadKeys)];
        NoteModels();
        NoteRepeats();
        foreach (Source source in columns.RowKinds)
            Tally.SummaryRows ??= FindSummaryRows(source.Of(batch));
    }

    public Tally Tally { get; } = new();

    /// <summary>For each p column.</summary>
    public Memory<double>[] Keys { get; }

    public Span<double> Weights()
    {
        Cells cells = columns.Weights!.Of(batch);
        Span<double> weights = batch.Allocate<double>().Span;
        CellNumbers.ReadLeniently(cells, weights);
        for (int row = 0; row < weights.Length; row++)
        {
            if (!OptionRules.IsWeight(weights[row]) && IsTest(row))
                throw columns.Table.Bad(
                    batch,
                    row,
                    cells,
                    $"is no weight: {OptionRules.WeightRule}, and every test needs one."
                );
        }
        for (int row = 0; row < weights.Length && !Tally.HasWeight; row++)
            Tally.HasWeight = weights[row] > 0 && IsTest(row);
        return weights;
    }

    /// <summary>Notes the pairs of this batch that would join those of the batches before.</summary>
    public void NoteOwnAdjustments(OwnAdjustment[] before) =>
        Tally.OwnAdjustments = [
            .. columns.OwnAdjusted.Select(
                (source, c) => source is null ? OwnAdjustment.None : before[c].Among(Keys[c].Span, source.Of(batch))
            ),
        ];

    /// <summary>
    /// Numbers the groups, or the sets within them. A row that is not selected, or is in no set, gets -1.
    /// </summary>
    public Span<LabelRun> Number(Labels labels, bool sets)
    {
        Cells[] parts = [.. columns.Groups.Concat(sets ? [columns.Set!] : []).Select(source => source.Of(batch))];
        Span<LabelRun> runs = batch.Allocate<LabelRun>().Span;
        int count = 0;
        int[] runEnds = new int[parts.Length];
        using ByteBuffer label = new();
        using ByteBuffer text = new();
        for (int row = 0, end; row < batch.Rows; row = end)
        {
            (end, label.Count) = (batch.Rows, 0);
            bool inSet = true;
            for (int p = 0; p < parts.Length; p++)
            {
                if (runEnds[p] <= row)
                    runEnds[p] = parts[p].Span.RunEnd(row, batch.Rows);
                end = Math.Min(end, runEnds[p]);
                inSet = Label.AddCell(label, parts[p], row, text);
            }
            bool counts = (inSet || !sets) && (selected.IsEmpty || selected.Span[row..end].Contains(true));
            runs[count++] = new LabelRun(end, counts ? labels.Table.Add(label.Written) : -1);
        }
        if (!sets && columns.Tests is not null)
            StateTests(labels, runs);
        return runs[..count];
    }

    private bool IsSelected(int row) => selected.IsEmpty || selected.Span[row];

    private bool IsTest(int row)
    {
        foreach (Memory<double> keys in Keys)
        {
            if (!double.IsNaN(keys.Span[row]))
                return true;
        }
        return false;
    }

    private Memory<bool> Select()
    {
        if (columns.Filters.Length == 0)
            return default;
        Memory<bool> chosen = batch.Allocate<bool>().Memory;
        chosen.Span.Fill(true);
        using var text = new ByteBuffer();
        foreach ((Source source, byte[][] values) in columns.Filters)
        {
            Cells cells = source.Of(batch);
            CellSpan span = cells.Span;
            for (int row = 0, end; row < batch.Rows; row = end)
            {
                end = span.RunEnd(row, batch.Rows);
                ReadOnlySpan<byte> value = span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], text);
                bool matches = false;
                foreach (byte[] wanted in values)
                    matches |=
                        System.Text.Ascii.EqualsIgnoreCase(value, wanted) && cells.Column.Kind == Kind.Boolean
                        || value.SequenceEqual(wanted);
                if (!matches)
                    chosen.Span[row..end].Clear();
            }
        }
        Tally.Excluded = chosen.Span.Count(false);
        return chosen;
    }

    private Memory<double> ReadKeys(PColumn column, int index)
    {
        Cells cells = columns.Values[index].Value.Of(batch);
        Memory<double> keys = batch.Allocate<double>().Memory;
        long rounded = 0;
        long invalid = 0;
        column.Read(
            cells,
            columns.Values[index].Exponent?.Of(batch),
            keys.Span,
            ref rounded,
            (row, problem) =>
            {
                if (!IsSelected(row))
                    return;
                if (!plan.Options.InvalidIsMissing)
                    throw columns.Table.Bad(
                        batch,
                        row,
                        cells,
                        // A bound such as <1e-30 marks the best hits, which must not be dropped.
                        cells.Span[row]
                            is [(byte)'<', ..]
                            ? problem
                            : $"{problem} To treat such values as missing, give --invalid missing."
                    );
                invalid++;
            }
        );
        if (
            invalid == 0
            && cells.Column.Schema is null
            && MissingKeys.CountBeforeFirst(keys.Span) is var missing
            && missing < batch.Rows
            && NumberText.IsMissing(cells.Span[missing])
        )
            Tally.MissingText ??= CellText.ToString(cells.Column, cells.Span[missing]);
        if (columns.Values[index].Twin is { } twin)
            Twins.FillIn(keys.Span, column, twin.Of(batch), batch);
        for (int row = 0; row < selected.Length; row++)
        {
            if (!selected.Span[row])
                keys.Span[row] = double.NaN;
        }
        (double smallest, double largest) = Extent(keys.Span);
        long zeros = smallest == Key.Zero ? keys.Span.Count(Key.Zero) : 0;
        Tally.Columns[index] = new(MissingKeys.CountPresent(keys.Span), zeros, rounded, invalid, largest, smallest)
        {
            BelowATenth = column.IsPositiveLogarithm ? CountBelow(0.1, keys.Span) : 0,
        };
        return keys;
    }

    private static int CountBelow(double limit, ReadOnlySpan<double> keys)
    {
        int count = 0;
        foreach (double key in keys)
            count += key < limit ? 1 : 0;
        return count;
    }

    private static (double Smallest, double Largest) Extent(ReadOnlySpan<double> keys)
    {
        (Vector<double> low, Vector<double> high, int i) = (Vector<double>.One, new(Key.Zero), 0);
        for (; i + Vector<double>.Count <= keys.Length; i += Vector<double>.Count)
        {
            var v = new Vector<double>(keys[i..]);
            low = Vector.ConditionalSelect(Vector.LessThan(v, low), v, low);
            high = Vector.ConditionalSelect(Vector.GreaterThan(v, high), v, high);
        }
        (double smallest, double largest) = (1, Key.Zero);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (smallest, largest) = (Math.Min(smallest, low[lane]), Math.Max(largest, high[lane]));
        for (; i < keys.Length; i++)
            (smallest, largest) = (double.MinNumber(smallest, keys[i]), double.MaxNumber(largest, keys[i]));
        return (smallest, largest);
    }

    private void StateTests(Labels labels, ReadOnlySpan<LabelRun> runs)
    {
        Cells cells = columns.Tests!.Of(batch);
        Span<double> sizes = batch.Allocate<double>().Span;
        CellNumbers.ReadLeniently(cells, sizes);
        for (int row = 0, run = 0; row < sizes.Length; row++)
        {
            if (row == runs[run].End)
                run++;
            if (!IsTest(row))
                continue;
            if (sizes[row] is not (>= 1 and <= 1L << 53) || !double.IsInteger(sizes[row]))
                throw columns.Table.Bad(
                    batch,
                    row,
                    cells,
                    "is not a number of tests. --tests-column needs a whole number of at least 1 for every test."
                );
            if (!labels.TryState(runs[run].Label, (long)sizes[row]))
                throw columns.Table.Bad(
                    batch,
                    row,
                    cells,
                    $"differs from the {labels.StatedTests(runs[run].Label)} of earlier rows. "
                        + "--tests-column must be the same throughout a family; name the families with --by."
                );
        }
    }

    private void NoteModels()
    {
        if (columns.Model?.Of(batch) is not { } cells)
            return;
        using var seen = new LabelTable();
        CellSpan span = cells.Span;
        for (int row = 0, last = -1; row < batch.Rows && seen.Count < 100; row++)
        {
            if ((last >= 0 && span[row].SequenceEqual(span[last])) || !IsTest(row))
                continue;
            last = row;
            if (seen.Count == seen.Add(span[row]))
                Tally.AddModel(CellText.ToString(cells.Column, span[row]));
        }
    }

    private SummaryRows? FindSummaryRows(Cells cells)
    {
        CellSpan span = cells.Span;
        string? mark = null;
        int count = 0;
        for (int row = 0, end; row < batch.Rows; row = end)
        {
            end = span.RunEnd(row, batch.Rows);
            if (!SummaryRows.IsMark(span[row]))
                continue;
            mark ??= CellText.ToString(cells.Column, span[row]);
            count += Enumerable.Range(row, end - row).Count(IsTest);
        }
        return count == 0 ? null : new SummaryRows(cells.Column.Name, mark!, count);
    }

    private void NoteRepeats()
    {
        if (columns.Identity is not [var variant, var trait])
            return;
        CellSpan variants = variant.Of(batch).Span;
        CellSpan traits = trait.Of(batch).Span;
        ReadOnlySpan<double> keys = Keys[0].Span;
        for (int row = 1; row < batch.Rows; row++)
        {
            if (
                keys[row] == keys[row - 1]
                && variants[row].SequenceEqual(variants[row - 1])
                && traits[row].SequenceEqual(traits[row - 1])
            )
                Tally.Repeated++;
        }
    }
}
