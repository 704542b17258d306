using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>The groups of a batch, and the runs of rows that have each.</summary>
internal sealed record BatchGroups(DistinctValues Labels, ReadOnlyMemory<LabelRun> Runs);

/// <summary>A significant row of a batch, and its group's place in the group table.</summary>
internal readonly record struct Discovery(int Row, int Group);

/// <summary>
/// One batch of the scan. It turns the p-values into keys, and then serves the job's <see cref="ScanPart"/>s.
/// </summary>
internal sealed class BatchScan
{
    private readonly InputScan input;
    private readonly Batch batch;

    /// <summary>Empty where every row is selected.</summary>
    private readonly Memory<bool> selected;

    /// <summary>
    /// The rows that pass the conditions which do not look at results. Empty where that is not asked.
    /// </summary>
    private Memory<bool> tested;

    /// <summary>Null unless the table is a symmetric matrix.</summary>
    private readonly Func<int, int, bool>? cellCounts;

    public BatchScan(InputScan input, Batch batch, Slots shard, int number)
    {
        this.input = input;
        this.batch = batch;
        Shard = shard;
        Number = number;
        selected = Select(out string[] met);
        cellCounts = input.CellsThatCount?.Invoke(batch);
        Tally = new([], new ColumnTally[input.PColumns.Length]) { Excluded = selected.Span.Count(false), Met = met };
        Keys = [.. input.PColumns.Select(ReadKeys)];
        for (int column = 0; column < Keys.Length && !input.EndsWithScan; column++)
        {
            if (input.SmallKeysUpTo is { } limit)
                SmallKeys.Store(shard, number, Keys[column].Span, limit);
            if (input.StoresAllKeys)
                StoreNumbers(ScanSlots.Keys[column], Keys[column].Span);
        }
    }

    public Slots Shard { get; }

    /// <summary>Its place among the batches of the shard.</summary>
    public int Number { get; }

    public Batch Batch => batch;

    public int Rows => batch.Rows;

    public bool StartsInput => batch.FirstRow == 0;

    public bool SelectsAll => selected.IsEmpty;

    public Tally Tally { get; private set; }

    /// <summary>For each p column. A row that is no test has NaN.</summary>
    public Memory<double>[] Keys { get; }

    /// <summary>The input's place among those of the shard.</summary>
    public int Input { get; init; }

    /// <summary>Known before the parts of features run, where the job has groups.</summary>
    public BatchGroups? Groups { get; set; }

    /// <summary>A part that can decide rows by their raw p-values tells the later parts here.</summary>
    public List<Discovery> Discoveries { get; } = [];

    public Cells Cells(ColumnRef column) => column.Of(batch);

    /// <summary>One value for each row, freed with the batch.</summary>
    public Span<T> Allocate<T>()
        where T : unmanaged => batch.Allocate<T>().Span;

    /// <summary>Stores a value for each row, which <c>Shard.Values</c> gives back.</summary>
    public void Store<T>(Slot<T> series, ReadOnlySpan<T> values)
        where T : unmanaged => Shard.Put(series[Number], values);

    /// <summary>The same for numbers, which may then take less memory.</summary>
    public void StoreNumbers(Slot<double> series, ReadOnlySpan<double> values) =>
        StoredNumbers.Put(Shard, series[Number], values);

    public Fault Bad(int row, Cells cells, string problem) => input.Columns.Table.Bad(batch, row, cells, problem);

    public bool SelectsAny(Range rows) => selected.IsEmpty || selected.Span[rows].Contains(true);

    /// <summary>Makes NaN of the value of each row that <c>--where</c> leaves out.</summary>
    public void ClearUnselected(Span<double> values)
    {
        // All bits set are a NaN. This has no branch, which a filter on a frequency would take at random.
        ReadOnlySpan<byte> passes = MemoryMarshal.AsBytes(selected.Span);
        Span<long> bits = MemoryMarshal.Cast<double, long>(values);
        for (int row = 0; row < passes.Length; row++)
            bits[row] |= passes[row] - 1L;
    }

    /// <summary>Whether a row was tested, though <c>--where</c> may leave it out by its result.</summary>
    public bool WasAnyTested(Range rows) => tested.IsEmpty ? SelectsAny(rows) : tested.Span[rows].Contains(true);

    /// <summary>The p-value of a row, also where <c>--where</c> leaves it out.</summary>
    public double KeyOfAnyRow(int column, int row)
    {
        if (SelectsAny(row..(row + 1)))
            return Keys[column].Span[row];
        PColumnRefs refs = input.PColumns[column];
        Span<double> key = [0];
        refs.Column.ReadLeniently(refs.Value.Of(batch).Slice(row, 1), refs.Exponent?.Of(batch).Slice(row, 1), key);
        return key[0];
    }

    /// <summary>Whether a row has a p-value in any p column.</summary>
    public bool IsTest(int row)
    {
        foreach (Memory<double> keys in Keys)
        {
            if (!double.IsNaN(keys.Span[row]))
                return true;
        }
        return false;
    }

    /// <summary>The rows that have a p-value of at most a limit, in one p column or else in any.</summary>
    public ReadOnlySpan<int> RowsUpTo(double limit, int? column = null)
    {
        ReadOnlySpan<double> keys = column is not null || Keys is [_] ? Keys[column ?? 0].Span : SmallestKeys();
        Span<int> rows = Allocate<int>();
        return rows[..Doubles.FindUpTo(keys, limit, rows)];
    }

    private Span<double> SmallestKeys()
    {
        Span<double> smallest = Allocate<double>();
        smallest.Fill(double.NaN);
        foreach (Memory<double> column in Keys)
        {
            ReadOnlySpan<double> keys = column.Span;
            for (int row = 0; row < keys.Length; row++)
                smallest[row] = double.MinNumber(smallest[row], keys[row]);
        }
        return smallest;
    }

    private Memory<bool> Select(out string[] met)
    {
        met = [];
        if (input is { Filters: [], FiltersOnResults: [] })
            return default;
        Memory<bool> chosen = batch.Allocate<bool>().Memory;
        chosen.Span.Fill(true);
        var passing = new Selected(chosen);
        foreach (Action<Batch, Selected> filter in input.Filters)
            filter(batch, passing);
        if (input.FiltersOnResults is not [])
        {
            tested = batch.Allocate<bool>().Memory;
            chosen.CopyTo(tested);
        }
        foreach (Action<Batch, Selected> filter in input.FiltersOnResults)
            filter(batch, passing);
        met = [.. passing.Met.Select(comparison => comparison.ToString())];
        return passing.FirstDoubt() is var (row, cells, comparison)
            ? throw Bad(
                row,
                cells,
                $"is no number, so --where {Wording.Quote(comparison.ToString())} cannot compare it. If it stands for "
                    + "no value, give it to --missing."
            )
            : chosen;
    }

    private Memory<double> ReadKeys(PColumnRefs refs, int index)
    {
        PColumn column = refs.Column;
        Cells cells = refs.Value.Of(batch);
        Memory<double> keys = batch.Allocate<double>().Memory;
        long rounded = 0;
        long invalid = 0;
        long bounds = 0;
        Cells? twin = refs.Twin?.Of(batch);

        // The twin's value stands in for a bound.
        bool Counts(int row) =>
            SelectsAny(row..(row + 1))
            && cellCounts?.Invoke(row, index) != false
            && !(twin is not null && PColumn.IsBound(cells, row) && column.Twin!.HasValue(twin, row));
        void Invalid(int row, string problem)
        {
            if (!Counts(row))
                return;

            // A bound such as <1e-30 marks the best hits, so dropping it is never advised.
            bool isBound = PColumn.IsBound(cells, row);
            if (!input.Options.InvalidIsMissing || (isBound && input.Options.PColumns.TakesBounds == false))
                throw Bad(
                    row,
                    cells,
                    isBound ? problem : $"{problem} To treat such values as missing, give --invalid missing."
                );
            invalid++;
            bounds += isBound && !column.TakesBounds ? 1 : 0;
        }

        column.Read(cells, refs.Exponent?.Of(batch), keys.Span, ref rounded, Invalid, row =>
            bounds += Counts(row) ? 1 : 0
        );
        if (
            invalid == 0
            && !cells.Column.IsTyped
            && MissingKeys.CountBeforeFirst(keys.Span) is var missing
            && missing < batch.Rows
            && NumberText.IsMissing(cells.Span[missing])
        )
            Tally = Tally with
            {
                MissingText = Tally.MissingText ?? CellText.ToString(cells.Column, cells.Span[missing]),
            };
        int differing = twin is null ? 0 : column.FillInFromTwin(keys.Span, cells, twin);
        ClearUnselected(keys.Span);
        for (int row = 0; cellCounts is not null && row < batch.Rows; row++)
            keys.Span[row] = cellCounts(row, index) ? keys.Span[row] : double.NaN;
        (double smallest, double largest) = KeyExtent.Of(keys.Span);
        long zeros = smallest == Key.Zero ? Doubles.Count(keys.Span, Key.Zero) : 0;
        smallest = zeros > 0 ? KeyExtent.SmallestAboveZero(keys.Span) : smallest;
        Tally.Columns[index] = new(MissingKeys.CountPresent(keys.Span), zeros, rounded, invalid, largest)
        {
            BelowATenth = column.IsPositiveLogarithm ? CountBelow(0.1, keys.Span) : 0,
            Bounds = bounds,
            UnlikeTwin = differing,
            Least = new(smallest, Doubles.Count(keys.Span, smallest)),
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
}
