using System.Globalization;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Pairwise;

/// <summary>The groups of one gene, in the order of their names.</summary>
internal sealed record Analysis(List<string?> Key, string[] Names, GroupSummary[] Groups);

/// <summary>
/// Reads observations, or ready summaries, into a mean, count and standard deviation for each group of each gene.
/// </summary>
internal sealed class GroupMeans(PairwiseOptions options, Warnings warnings) : IDisposable
{
    private readonly DistinctValues labels = new();
    private readonly List<Moments> moments = [];
    private long withoutGroup;

    /// <summary>Returns the genes in the order in which they first appear.</summary>
    public List<Analysis> Read(InputSet inputs, Workers workers)
    {
        Flow.Concat(inputs.Files.Select(Read)).Run("add up", Add, workers);
        foreach (Input input in inputs.Files)
            input.File.CheckUnchanged();
        if (withoutGroup > 0)
            warnings.Add(
                Concern.RowsWithoutGroup,
                $"{Wording.Count(withoutGroup, "row")} without a group are left out."
            );

        using var genes = new DistinctValues();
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

    private Flow<Observations> Read(Input input)
    {
        Table table = Table.Open(
            input.File,
            options.Reading with
            {
                Sought = new()
                {
                    Numbers = [options.Numbers[0].Name],
                    Others =
                    [
                        .. options.By,
                        options.Group.Name,
                        .. options.Numbers.Skip(1).Select(column => column.Name),
                    ],
                },
                Warn = warnings.Add,
            }
        );
        var columns = new InputColumns(input, table);
        ColumnRef[] numbers = [.. options.Numbers.Select(columns.Numbers)];
        ColumnRef[] parts =
        [
            .. options
                .By.Select(name => new NamedColumn(name, JobArguments.By))
                .Append(options.Group)
                .Select(columns.Named),
        ];
        return columns
            .Read()
            .Then(
                "parse",
                batch => new Observations(
                    table,
                    batch,
                    [.. parts.Select(part => part.Of(batch))],
                    [
                        .. numbers
                            .Select(column => column.Of(batch))
                            .Select(cells => new Values(cells, Numbers(table, batch, cells))),
                    ]
                )
            );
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

    private void Add(Observations read)
    {
        using Observations owner = read;
        (Table table, Batch batch, Cells[] parts, Values[] numbers) = read;
        using ByteBuffer label = new();
        using ByteBuffer text = new();
        for (int row = 0; row < batch.Rows; row++)
        {
            label.Count = 0;
            bool named = true;
            foreach (Cells part in parts)
                named = Label.AddCell(label, part, row, text, MissingValues.None);
            if (!named)
            {
                withoutGroup++;
                continue;
            }
            int group = labels.Add(label.Written);
            if (group == moments.Count)
                moments.Add(default);
            ref Moments known = ref CollectionsMarshal.AsSpan(moments)[group];
            if (double.IsNaN(numbers[0].Numbers.Span[row]))
                continue;
            if (numbers.Length == 1)
                known.Add(numbers[0].Numbers.Span[row]);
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

    private static Moments Stated(Table table, Batch batch, int row, Values[] numbers)
    {
        double mean = numbers[0].Numbers.Span[row];
        double count = numbers[1].Numbers.Span[row];
        double deviation = numbers[2].Numbers.Span[row];
        if (count is not (>= 0 and <= int.MaxValue) || !double.IsInteger(count))
            throw table.Bad(batch, row, numbers[1].Cells, "is not a number of observations.");
        if (count > 1 && !(deviation >= 0))
            throw table.Bad(batch, row, numbers[2].Cells, "is not a standard deviation.");
        return new Moments((int)count, mean, count > 1 ? deviation * deviation * (count - 1) : 0);
    }

    private sealed record Values(Cells Cells, Memory<double> Numbers);

    /// <summary>A batch, with the columns that name its groups and those of its numbers.</summary>
    private sealed record Observations(Table Table, Batch Batch, Cells[] Parts, Values[] Numbers) : IDisposable
    {
        public void Dispose() => Batch.Dispose();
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
