using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Permutations;

/// <summary>
/// Pairs each row of the permutations with its test: by name where both tables name their rows, and otherwise by order.
/// </summary>
internal sealed class PermutationMatching(ScannedRows scanned, Table permutations)
{
    private const int MostCandidates = 30;

    /// <summary>For each row of the permutations, the observed key.</summary>
    public IEnumerable<double> ByOrder(long rows)
    {
        if (scanned.Plan.Inputs.Files.Count > 1)
            scanned.Plan.Warnings.Add(
                Concern.PermutationOrder,
                "The rows of the permutations are matched to the inputs in this order: "
                    + Wording.List(scanned.Plan.Inputs.Files.Select(input => input.RelativePath))
            );
        return Observed().Where(key => rows == scanned.Tally.Rows || !double.IsNaN(key));
    }

    /// <summary>The same, where the first column of the permutations holds names.</summary>
    public IEnumerable<double> ByName(long rows)
    {
        string[] names = [.. Texts(permutations, 0)];
        bool CountsFrom(int first) => names.Index().All(row => row.Item == $"{row.Index + first}");
        if (CountsFrom(0) || CountsFrom(1))
        {
            // A table that R or pandas has sorted keeps its old row numbers, and the permutations may go by either.
            if (HasRowNamesInAnotherOrder(names))
                scanned.Plan.Warnings.Add(
                    Concern.PermutationOrder,
                    "The rows of the permutations are numbered, and so matched by order, but the input has these "
                        + "numbers as row names in another order. If those are meant, sort the input by them."
                );
            return ByOrder(rows);
        }
        if (ColumnWith([.. names]) is not { } column)
        {
            scanned.Plan.Warnings.Add(
                Concern.PermutationOrder,
                $"No column of the input has the names of the permutations' rows, such as {Wording.Quote(names[0])}, "
                    + "so the rows are matched by order."
            );
            return ByOrder(rows);
        }
        Test[] tests =
        [
            .. scanned
                .Plan.Inputs.Files.SelectMany(input => Texts(input, column))
                .Zip(Observed(), (name, key) => new Test(name, key))
                .Where(test => rows == scanned.Tally.Rows || !double.IsNaN(test.Key)),
        ];
        if (tests.Select(test => test.Name).SequenceEqual(names))
            return tests.Select(test => test.Key);

        Dictionary<string, double> unmatched = [];
        foreach (Test test in tests.Where(test => !unmatched.TryAdd(test.Name, test.Key)))
            throw Mismatch($"{Wording.Quote(test.Name)} names several rows of the input", column);
        return
        [
            .. names.Select(name =>
                unmatched.Remove(name, out double key)
                    ? key
                    : throw Mismatch($"no test is left for {Wording.Quote(name)}", column)
            ),
        ];
    }

    private static IEnumerable<string> Texts(Table table, int column)
    {
        foreach (Batch read in table.Read([column]).OneByOne())
        {
            using Batch batch = read;
            Cells cells = batch.Columns[0];
            for (int row = 0; row < batch.Rows; row++)
                yield return CellText.ToString(cells, row);
        }
    }

    private bool HasRowNamesInAnotherOrder(string[] names) =>
        scanned.Plan.FirstTable.Names[0] is "" or "row_name"
        && Texts(scanned.Plan.FirstTable, 0).ToArray() is var own
        && !own.SequenceEqual(names)
        && own.ToHashSet().SetEquals(names);

    private IEnumerable<string> Texts(Input input, string column)
    {
        Table table = scanned.Plan.Open(input);
        return Texts(table, table.Require(column, "--permutations"));
    }

    /// <summary>
    /// The column of the input whose first rows hold most of the names, or null where none holds any.
    /// </summary>
    private string? ColumnWith(HashSet<string> names)
    {
        Table table = scanned.Plan.FirstTable;
        int[] candidates =
        [
            .. Enumerable
                .Range(0, table.Columns.Count)
                .Where(index => table.Columns[index].Kind is Kind.Text or Kind.Signed)
                .Take(MostCandidates),
        ];
        if (candidates is [])
            return null;
        using var sample = new TableSample(table, candidates);
        int Found(int index) => sample.Texts(index).Distinct().Count(names.Contains);
        return candidates.MaxBy(Found) is var best && Found(best) > 0 ? table.Names[best] : null;
    }

    private Fault Mismatch(string problem, string column) =>
        permutations.File.Bad(
            "",
            $"its rows are not in the order of the input's {Wording.Quote(column)}, and cannot be matched by name: "
                + $"{problem}. Give --permutations a row for each test, in the input's order."
        );

    private IEnumerable<double> Observed() =>
        scanned
            .Shards.Select(shard => scanned.Keys(shard, 0))
            .SelectMany(keys =>
                Enumerable
                    .Range(0, keys.Batches)
                    .Select(keys.Batch)
                    .SelectMany(batch =>
                    {
                        double[] values = new double[batch.Count];
                        keys.Read(batch.First, values);
                        return values;
                    })
            );

    private readonly record struct Test(string Name, double Key);
}
