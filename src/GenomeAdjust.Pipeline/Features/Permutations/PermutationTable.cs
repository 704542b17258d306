using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Permutations;

/// <summary>
/// Streams the table of permuted p-values for Westfall and Young's method. One column of numbers is each
/// permutation's smallest p; several are a row for each test and a column for each permutation.
/// </summary>
internal static class PermutationTable
{
    public static MinP Read(ScannedRows scanned, string path)
    {
        using Source file = scanned.Options.Storage.At(path).Open();
        Table table = Table.Open(file, scanned.Plan.ReadSettings with { Sought = new(), Layout = new() });
        int[] columns = NumberColumns(table);
        return columns.Length == 1 ? SingleStep(table, columns) : StepDown(scanned, table, columns);
    }

    /// <summary>A first column that holds words names the rows.</summary>
    private static int[] NumberColumns(Table table)
    {
        bool namesRows = table.Columns.Count > 1 && table.Columns[0].Name.Length == 0;
        if (table.Columns is [{ Kind: Kind.Text }, _, ..] && table.Read([0]).OneByOne().FirstOrDefault() is { } first)
        {
            using Batch batch = first;
            namesRows |= CellNumbers.Read(batch.Columns[0], batch.Allocate<double>().Span, DecimalMark.Either) == 0;
        }
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count).Skip(namesRows ? 1 : 0)];
        return columns.Where(c => !table.Columns[c].HoldsNumbers).ToArray() is [var other, ..]
            ? throw table.File.Bad($"column {Wording.Quote(table.Columns[other].Name)}", "it holds no numbers.")
            : columns;
    }

    private static Span<double> Keys(Table table, Batch batch, Cells cells, Span<double> keys)
    {
        long rounded = 0;
        new PColumn(cells.Column.Name, PValueScale.P, "").Read(cells, null, keys, ref rounded, (row, _) =>
            throw table.Bad(
                batch,
                row,
                cells,
                "is no p-value. The permutations hold plain p-values, not statistics or logarithms."
            )
        );
        return keys;
    }

    private static MinP SingleStep(Table table, int[] column)
    {
        var minima = new List<double>();
        foreach (Batch read in table.Read(column).OneByOne())
        {
            using Batch batch = read;
            Span<double> keys = Keys(table, batch, batch.Columns[0], batch.Allocate<double>().Span);
            if (MissingKeys.CountBeforeFirst(keys) is var row && row < keys.Length)
                throw table.Bad(batch, row, batch.Columns[0], "stands where a permutation's smallest p-value should.");
            minima.AddRange(keys);
        }
        return minima.Count > 0 ? MinP.FromMinima(minima) : throw table.File.Bad("", "it holds no permutations.");
    }

    private static MinP StepDown(ScannedRows scanned, Table table, int[] columns)
    {
        if (scanned.Options.StatesSizes)
            throw Fault.Usage(
                "Step-down westfall-young needs the permuted p-values of every test, so it cannot take a stated "
                    + "size. Give each permutation's smallest p-value instead."
            );
        long rows = 0;
        long tested = scanned.Tally.Columns[0].Tested;
        table
            .Read([])
            .Run(
                "count",
                batch =>
                {
                    using (batch)
                        rows += batch.Rows;
                },
                scanned.Workers
            );
        if (rows != scanned.Tally.Rows && rows != tested)
            throw table.File.Bad(
                "",
                $"it has {Wording.Count(rows, "row")}. It needs one for each of the {scanned.Tally.Rows:N0} input "
                    + $"rows, or each of the {tested:N0} tests, in their order."
            );

        var matching = new PermutationMatching(scanned, table);
        using IEnumerator<double> observed = (
            columns[0] > 0 ? matching.ByName(rows) : matching.ByOrder(rows)
        ).GetEnumerator();
        long missing = 0;
        var intervals = new PermutationIntervals(columns.Length);
        void Add(Permuted rows)
        {
            using Batch batch = rows.Batch;
            for (int row = 0; row < batch.Rows && observed.MoveNext(); row++)
            {
                for (int b = 0; b < columns.Length; b++)
                {
                    double value = rows.Keys[b].Span[row];
                    missing += double.IsNaN(value) && !double.IsNaN(observed.Current) ? 1 : 0;
                    intervals.Add(b, value, observed.Current);
                }
            }
        }
        table.Read(columns).Then("parse", batch => Permuted.Read(table, batch)).Run("count", Add, scanned.Workers);
        if (missing > 0)
            scanned.Plan.Warnings.Add(
                Concern.MissingPermutations,
                $"{table.File.Name} has {Wording.Count(missing, "missing value")} in the rows of tests. "
                    + "None counts as smaller than an observed p-value, so the results may be too small."
            );
        return intervals.ToProcedure();
    }

    /// <summary>A batch with the keys of each of its columns.</summary>
    private sealed record Permuted(Batch Batch, Memory<double>[] Keys) : IDisposable
    {
        public static Permuted Read(Table table, Batch batch)
        {
            int rows = batch.Rows;
            Memory<double> all = batch.Own(Scratch.Of<double>(checked(rows * batch.Columns.Count))).Memory;
            Memory<double>[] keys = [.. batch.Columns.Select((_, column) => all.Slice(column * rows, rows))];
            foreach ((Cells cells, Memory<double> own) in batch.Columns.Zip(keys))
                PermutationTable.Keys(table, batch, cells, own.Span);
            return new(batch, keys);
        }

        public void Dispose() => Batch.Dispose();
    }
}
