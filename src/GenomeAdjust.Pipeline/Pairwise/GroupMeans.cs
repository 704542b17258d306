using System.Globalization;
using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Pairwise;

/// <summary>The groups of one gene, in the order of their names.</summary>
internal sealed record Analysis(List<string?> Key, string[] Names, GroupSummary[] Groups);

/// <summary>
/// Reads observations, or ready summaries, into a mean, count and standard deviation for each group of each gene.
/// </summary>
internal sealed class GroupMeans(PairwiseOptions options, Warnings warnings) : IDisposable
{
    private readonly LabelTable labels = new();
    private readonly List<Moments> moments = [];
    private long withoutGroup;

    private (string Name, string Option)[] NumberColumns =>
        options.ValueColumn is { } value
            ? [(value, "--value-column")]
            :
            [
                (options.MeanColumn!, "--mean-column"),
                (options.CountColumn!, "--n-column"),
                (options.DeviationColumn!, "--sd-column"),
            ];

    /// <summary>Returns the genes in the order in which they first appear.</summary>
    public List<Analysis> Read(InputSet inputs, Workers workers)
    {
        OrderedWork.Run(workers, inputs.Files.SelectMany(Steps));
        if (withoutGroup > 0)
            warnings.Add("rows without a group", $"{Wording.Count(withoutGroup, "row")} without a group are left out.");

        using var genes = new LabelTable();
        var members = new List<List<int>>();
        for (int group = 0; group < labels.Count; group++)
        {
            int gene = genes.Add(Label.WithoutLastPart(labels[group]));
            if (gene == members.Count)
                members.Add([]);
            if (moments[group].Count > 0)
                members[gene].Add(group);
        }
        return [.. members.Select((groups, gene) => Ordered(Label.Parts(genes[gene]), groups))];
    }

    public void Dispose() => labels.Dispose();

    /// <summary>
    /// Doses sort by number, and all else by its letters, so that the order of the rows never matters.
    /// </summary>
    private Analysis Ordered(List<string?> key, List<int> groups)
    {
        var named = groups
            .Select(group => (Name: Label.Parts(labels[group])[^1]!, Moments: moments[group]))
            .OrderBy(group =>
                double.TryParse(group.Name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : double.PositiveInfinity
            )
            .ThenBy(group => group.Name, StringComparer.Ordinal)
            .ToArray();
        return new Analysis(
            key,
            [.. named.Select(group => group.Name)],
            [.. named.Select(group => group.Moments.Summary)]
        );
    }

    private IEnumerable<Step> Steps(Input input)
    {
        Table table = Table.Open(
            input.File,
            options.Reading with
            {
                Sought = new()
                {
                    Numbers = [NumberColumns[0].Name],
                    Others =
                    [
                        .. options.By,
                        options.GroupColumn,
                        .. NumberColumns.Skip(1).Select(column => column.Name),
                    ],
                },
                Warn = warnings.Add,
            }
        );
        List<int> read = [.. NumberColumns.Select(column => table.RequireNumbers(column.Name, column.Option))];
        Source[] parts =
        [
            .. options
                .By.Select(name => (name, "--by"))
                .Append((options.GroupColumn, "--group-column"))
                .Select(named =>
                {
                    if (table.Find(named.Item1) is null && input.TryPartition(named.Item1, out string? value))
                        return new Source(-1, value);
                    read.Add(table.Require(named.Item1, named.Item2));
                    return new Source(read.Count - 1);
                }),
        ];
        return table
            .Read(read)
            .Select(load =>
                (Step)(
                    () =>
                    {
                        Batch batch = load();
                        Memory<double>[] numbers =
                        [
                            .. batch.Columns.Take(NumberColumns.Length).Select(cells => Numbers(table, batch, cells)),
                        ];
                        return () =>
                        {
                            using (batch)
                                Add(table, batch, [.. parts.Select(part => part.Of(batch))], numbers);
                        };
                    }
                )
            )
            .Append(OrderedWork.InOrder(input.File.CheckUnchanged));
    }

    private Memory<double> Numbers(Table table, Batch batch, Cells cells)
    {
        Memory<double> numbers = batch.Allocate<double>().Memory;
        int bad = CellNumbers.Read(cells, numbers.Span);
        options.Reading.Missing.ClearNumbers(numbers.Span);
        if (bad < 0)
            bad = numbers.Span.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        return bad < 0
            ? numbers
            : throw table.Bad(batch, bad, cells, "is not a finite number. Correct it, or make it NA.");
    }

    private void Add(Table table, Batch batch, Cells[] parts, Memory<double>[] numbers)
    {
        using ByteBuffer label = new();
        using ByteBuffer text = new();
        for (int row = 0; row < batch.Rows; row++)
        {
            label.Count = 0;
            bool named = true;
            foreach (Cells part in parts)
                named = Label.AddCell(label, part, row, text);
            if (!named)
            {
                withoutGroup++;
                continue;
            }
            int group = labels.Add(label.Written);
            if (group == moments.Count)
                moments.Add(default);
            ref Moments known = ref CollectionsMarshal.AsSpan(moments)[group];
            if (double.IsNaN(numbers[0].Span[row]))
                continue;
            if (numbers.Length == 1)
                known.Add(numbers[0].Span[row]);
            else
                known =
                    known.Count == 0
                        ? Stated(table, batch, row, numbers)
                        : throw table.Bad(
                            batch,
                            row,
                            parts[^1],
                            "has a second row of summaries. Name what tells the analyses apart with --by."
                        );
        }
    }

    private static Moments Stated(Table table, Batch batch, int row, Memory<double>[] numbers)
    {
        double mean = numbers[0].Span[row];
        double count = numbers[1].Span[row];
        double deviation = numbers[2].Span[row];
        if (count is not (>= 0 and <= int.MaxValue) || !double.IsInteger(count))
            throw table.Bad(batch, row, batch.Columns[1], "is not a number of observations.");
        if (count > 1 && !(deviation >= 0))
            throw table.Bad(batch, row, batch.Columns[2], "is not a standard deviation.");
        return new Moments((int)count, mean, count > 1 ? deviation * deviation * (count - 1) : 0);
    }

    /// <summary>Welford's running mean and sum of squares, which lose no digits to a large mean.</summary>
    private record struct Moments(int Count, double Mean, double Squares)
    {
        public readonly GroupSummary Summary => new(Mean, Count, Count > 1 ? Math.Sqrt(Squares / (Count - 1)) : 0);

        public void Add(double value)
        {
            double distance = value - Mean;
            Mean += distance / ++Count;
            Squares += distance * (value - Mean);
        }
    }
}
