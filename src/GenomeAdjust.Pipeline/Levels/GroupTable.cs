using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Groups;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Traits;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>What a table with a row per group says of each. A group's number is its row.</summary>
internal sealed class GroupTable : IDisposable
{
    /// <summary>A label with its entry in the dictionary, and the group's numbers and results.</summary>
    private const int BytesPerGroup = 250;

    /// <summary>By label, with a character for each of its bytes.</summary>
    private readonly Dictionary<string, int> numbers = [];

    private readonly List<double> p = [];
    private readonly List<BetaFit> fits = [];
    private readonly List<double> counts = [];
    private readonly List<double> sizes = [];
    private readonly int[] keyColumns;
    private readonly int? pColumn;
    private readonly int[] fitColumns;
    private readonly int? countColumn;
    private readonly int? sizeColumn;
    private readonly int? outerColumn;
    private readonly NamedColumn? counted;
    private readonly MissingValues missing;
    private readonly bool takesBounds;

    private GroupTable(Table table, JobOptions options, ReadSettings reading, Workers workers, ILogger log)
    {
        Table = table;
        missing = options.Reading.Missing;
        takesBounds = options.PColumns.TakesBounds == true;
        counted = options.Features.CountColumn;
        var roles = new GroupRoles(new Roles(table, options.PColumns), options.Features.Do(Trait.CountsEffectively));
        Names = roles.Names;
        keyColumns = [.. options.By.Select(by => KeyColumn(roles, by, options, log))];
        countColumn = counted is null ? null : roles.Find(counted.Name);
        sizeColumn = options.TestsColumn is { } tests ? roles.Find(tests.Name) : null;
        outerColumn =
            keyColumns is [var key]
            && roles.GroupOfPhenotypes is { } outer
            && outer != key
            && !options.PColumns.Stated.Has(ColumnRole.Group)
                ? outer
                : null;
        pColumn = roles.P;
        fitColumns = roles.Fit?.Columns ?? [];
        UnusedShape = roles.UnusedShape is { } shape ? Names[shape] : null;
        Disagreement = roles.Disagreement;
        int[] read =
        [
            .. keyColumns,
            .. fitColumns,
            .. new[] { pColumn, countColumn, sizeColumn, outerColumn }.OfType<int>(),
        ];
        int[] wanted = [.. read.Distinct()];
        foreach (int column in wanted)
            table.Require(table.UniqueName(column), GroupOptions.TableOption.Name);
        log.LogInformation(
            "Reading {Columns:l} of the group table",
            Wording.List([.. wanted.Select(column => Names[column])], wanted.Length)
        );
        reading.Reserve(BytesPerGroup * table.ExpectedRows, $"the groups of {table.File.Name}");
        table
            .Read(wanted)
            .Run(
                "list",
                batch => Add(batch, column => batch.Columns[Array.IndexOf(wanted, column)]),
                workers
            );
        if (Count == 0 || (PName is not null && p.TrueForAll(double.IsNaN)))
            throw table.File.Bad(
                "",
                Count == 0 ? "the group table has no rows." : $"{Wording.Quote(PName!)} holds no p-values."
            );
    }

    public Table Table { get; }

    /// <summary>Those of its columns, also where it has no header.</summary>
    public IReadOnlyList<string> Names { get; }

    public int Count => numbers.Count;

    /// <summary>The column of the groups' p-values; null where it has none.</summary>
    public string? PName => pColumn is { } column ? Names[column] : null;

    /// <summary>As keys, with NaN for a group that was not tested.</summary>
    public IReadOnlyList<double> P => p;

    /// <summary>Null where the table has no beta distributions.</summary>
    public IReadOnlyList<BetaFit>? Fits => fitColumns is [] ? null : fits;

    /// <summary>A column with a beta shape, where the table lacks the rest of a fit.</summary>
    public string? UnusedShape { get; }

    /// <summary>How many of its p-values are bounds that were taken for their limits.</summary>
    public int Bounds { get; private set; }

    /// <summary>Set where the beta distributions do not give the groups' p-values.</summary>
    public Warning? Disagreement { get; }

    /// <summary>
    /// The column of the groups in which phenotypes were permuted, where the table is joined by the best phenotype of
    /// each instead. Otherwise null.
    /// </summary>
    public string? OuterGroups { get; private set; }

    /// <summary>The numbers in the column of <c>--tests-column</c>. Null where the table lacks that.</summary>
    public IReadOnlyList<double>? Sizes => sizeColumn is null ? null : sizes;

    public bool HasDegreesOfFreedom => fitColumns.Length > 2;

    /// <summary>Those in <see cref="Feature.CountColumn"/>, or NaN. Null where the table lacks that.</summary>
    public IReadOnlyList<double>? Counts => countColumn is null ? null : counts;

    /// <summary>The first group, for a message.</summary>
    public string Example => Label.Show(Encoding.Latin1.GetBytes(numbers.Keys.First()));

    /// <summary>The options for the layout describe the inputs, so this table's is detected.</summary>
    public static GroupTable Read(JobOptions options, ReadSettings reading, Workers workers, ILogger log)
    {
        reading = reading with { Layout = new(), Sought = new() { Others = options.By }, Kept = null };
        Table opened = Table.Open(options.Storage.At(options.Groups.Table!).Open(), reading);
        var table = new GroupTable(opened, options, reading, workers, log);
        GroupTableRules.Check(table, options);
        return table;
    }

    public void Dispose() => Table.File.Dispose();

    /// <summary>-1 for a group that is not listed.</summary>
    public int Find(ReadOnlySpan<byte> label) => numbers.GetValueOrDefault(Encoding.Latin1.GetString(label), -1);

    public int[] GroupOfEachFamily(ScannedRows rows) =>
        rows.Once<int[]>(
            "groups-in-table",
            () => [.. rows.Labels(Labelling.Groups).All.Select(label => Find(label.Span))]
        );

    /// <summary>
    /// A tool may call its genes one thing in the pairs and another here, so a single key need not be named alike.
    /// </summary>
    private int KeyColumn(GroupRoles roles, string by, JobOptions options, ILogger log)
    {
        bool isStated = options.PColumns.Stated.NameFor(ColumnRole.Group) is not null;
        if (isStated && options.By.Count > 1)
            throw Fault.Usage("--column group goes with a single column of --by. Several are joined by their names.");
        if (!isStated && roles.Find(by) is { } named)
            return named;
        if (options.By.Count > 1 || roles.Group is not { } id)
            throw Fault.Usage(
                $"--group-table: {Table.File.Name} has no column {Wording.Quote(by)} to join on. "
                    + (options.By is [_] ? "Name that of its groups with --column group=NAME. " : "")
                    + $"Its columns are {Wording.List(Names)}."
            );
        log.LogInformation("Joining {By:l} to {Id:l} of the group table", Wording.Quote(by), Wording.Quote(Names[id]));
        return id;
    }

    private void Add(Batch rows, Func<int, Cells> cellsOf)
    {
        using Batch batch = rows;
        AddLabels(batch, Array.ConvertAll(keyColumns, cellsOf.Invoke));
        if (sizeColumn is { } ofSizes)
            sizes.AddRange(CellNumbers.ToArray(cellsOf(ofSizes)));
        if (
            outerColumn is { } outer
            && Enumerable
                .Range(0, batch.Rows)
                .Any(row => CellText.ToString(cellsOf(outer), row) != CellText.ToString(cellsOf(keyColumns[0]), row))
        )
            OuterGroups = Names[outer];
        double[] keys = new double[batch.Rows];
        if (pColumn is { } column)
        {
            long rounded = 0;
            Cells cells = cellsOf(column);
            void Refuse(int row, string problem) =>
                throw Table.Bad(
                    batch,
                    row,
                    cells,
                    PColumn.IsBound(cells, row) ? problem : "is not a p-value between 0 and 1."
                );
            new PColumn(PName!, PValueScale.P, "") { TakesBounds = takesBounds }.Read(
                cells,
                null,
                keys,
                ref rounded,
                Refuse,
                _ => Bounds++
            );
            p.AddRange(keys);
        }

        // A group that was not tested needs neither a fit nor a count.
        double[] Numbers(int column, Func<double, bool> isValid, string problem)
        {
            double[] values = new double[batch.Rows];
            CellNumbers.ReadLeniently(cellsOf(column), values);
            for (int row = 0; row < values.Length; row++)
            {
                if (!isValid(values[row]) && !double.IsNaN(keys[row]))
                    throw Table.Bad(batch, row, cellsOf(column), problem);
            }
            return values;
        }
        if (countColumn is { } ofCounts)
            counts.AddRange(
                Numbers(
                    ofCounts,
                    OptionRules.IsEffectiveTests,
                    $"is not a number of tests. {counted!.NamedBy} needs at least 1 for every group."
                )
            );
        double[][] fit =
        [
            .. fitColumns.Select(column =>
                Numbers(
                    column,
                    BetaFit.IsParameter,
                    "is not a positive number, which the fit of a group with a p-value needs."
                )
            ),
        ];
        for (int row = 0; fit is not [] && row < batch.Rows; row++)
            fits.Add(
                new(fit[0][row], fit[1][row])
                {
                    NominalDegrees = fit.ElementAtOrDefault(2)?[row],
                    FittedDegrees = fit.ElementAtOrDefault(3)?[row],
                }
            );
    }

    private void AddLabels(Batch batch, Cells[] parts)
    {
        using ByteBuffer label = new();
        using ByteBuffer text = new();
        for (int row = 0; row < batch.Rows; row++)
        {
            label.Count = 0;
            foreach (Cells part in parts)
                Label.AddCell(label, part, row, text, missing);
            if (!numbers.TryAdd(Encoding.Latin1.GetString(label.Written), Count))
                throw Table.File.Bad(
                    batch.Locate(row),
                    $"{Label.Show(label.Written)} is listed twice. The group table needs one row for each group; if "
                        + "another column tells them apart, add it to --by."
                );
        }
    }
}
