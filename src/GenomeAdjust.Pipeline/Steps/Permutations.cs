using GenomeAdjust.Memory;
using GenomeAdjust.Numerics;
using GenomeAdjust.Procedures;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Steps;

/// <summary>
/// Streams the table of permuted p-values for Westfall and Young's method. One column of numbers is each
/// permutation's smallest p; several are a row for each test and a column for each permutation.
/// </summary>
internal static class Permutations
{
    private const string Name = "permutations";

    public static MinP Load(BlobStore store) =>
        new(
            store.Get($"{Name}/starts").ToArray<double>(),
            store.Get($"{Name}/ends").ToArray<double>(),
            store.Get(Name).One<int>()
        );

    public static void Read(Job job)
    {
        if (job.Plan.PColumns.Length > 1)
            throw JobException.Usage("The permutations describe one family. Choose one p column with -p.");
        using InputFile file = InputFile.At(job.Options.Permutations!, job.Options.TempFolder);
        Table table = Table.Open(file, job.Plan.ReadSettings with { Sought = new(), Layout = new() });
        int[] columns = NumberColumns(table);
        MinP procedure = columns.Length == 1 ? SingleStep(table, columns) : StepDown(job, table, columns);
        job.Store.Put<double>($"{Name}/starts", procedure.Starts);
        job.Store.Put<double>($"{Name}/ends", procedure.Ends);
        job.Store.PutOne(Name, procedure.Permutations);
    }

    /// <summary>A first column that holds words names the rows.</summary>
    private static int[] NumberColumns(Table table)
    {
        bool namesRows = table.Columns.Count > 1 && table.Columns[0].Name.Length == 0;
        if (table.Columns is [{ Kind: Kind.Text }, _, ..] && table.Read([0]).FirstOrDefault() is { } load)
        {
            using Batch batch = load();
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
        new PColumn(cells.Column.Name, PValueScale.P, "").Read(
            cells,
            null,
            keys,
            ref rounded,
            (row, _) =>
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
        foreach (Func<Batch> load in table.Read(column))
        {
            using Batch batch = load();
            Span<double> keys = Keys(table, batch, batch.Columns[0], batch.Allocate<double>().Span);
            if (MissingKeys.CountBeforeFirst(keys) is var row && row < keys.Length)
                throw table.Bad(batch, row, batch.Columns[0], "stands where a permutation's smallest p-value should.");
            minima.AddRange(keys);
        }
        return minima.Count > 0 ? MinP.FromMinima(minima) : throw table.File.Bad("", "it holds no permutations.");
    }

    private static MinP StepDown(Job job, Table table, int[] columns)
    {
        if (job.Options.Tests is not null || job.Options.TestsColumn is not null)
            throw JobException.Usage(
                "Step-down westfall-young needs the permuted p-values of every test, so it cannot take a stated "
                    + "size. Give each permutation's smallest p-value instead."
            );
        long rows = 0;
        long tested = job.Tally.Columns[0].Tested;
        OrderedWork.Run(
            job.Workers,
            table
                .Read([])
                .Select(load =>
                    (Step)(
                        () =>
                        {
                            using Batch batch = load();
                            return () => rows += batch.Rows;
                        }
                    )
                )
        );
        if (rows != job.Tally.Rows && rows != tested)
            throw table.File.Bad(
                "",
                $"it has {Wording.Count(rows, "row")}. It needs one for each of the {job.Tally.Rows:N0} input rows, "
                    + $"or each of the {tested:N0} tests, in their order."
            );

        var matching = new PermutationRows(job, table);
        using IEnumerator<double> observed = (
            columns[0] > 0 ? matching.ByName(rows) : matching.ByOrder(rows)
        ).GetEnumerator();
        long missing = 0;
        var intervals = new PermutationIntervals(columns.Length);
        OrderedWork.Run(
            job.Workers,
            table
                .Read(columns)
                .Select(load =>
                    (Step)(
                        () =>
                        {
                            using Batch batch = load();
                            Scratch<double> permuted = Scratch.Of<double>(checked(batch.Rows * columns.Length));
                            for (int b = 0; b < columns.Length; b++)
                                Keys(table, batch, batch.Columns[b], permuted.Span.Slice(b * batch.Rows, batch.Rows));
                            return () =>
                            {
                                using Scratch<double> values = permuted;
                                for (int row = 0; row < batch.Rows && observed.MoveNext(); row++)
                                {
                                    for (int b = 0; b < columns.Length; b++)
                                    {
                                        double value = values.Span[b * batch.Rows + row];
                                        missing += double.IsNaN(value) && !double.IsNaN(observed.Current) ? 1 : 0;
                                        intervals.Add(b, value, observed.Current);
                                    }
                                }
                            };
                        }
                    )
                )
        );
        if (missing > 0)
            job.Plan.Warnings.Add(
                "missing permuted p-values",
                $"{table.File.Name} has {Wording.Count(missing, "missing value")} in the rows of tests. "
                    + "None counts as smaller than an observed p-value, so the results may be too small."
            );
        return intervals.ToProcedure();
    }
}
