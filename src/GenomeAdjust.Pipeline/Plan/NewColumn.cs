using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>
/// Makes a new column's cells for a batch, which starts at a row of its shard. Each row is asked for once.
/// </summary>
internal delegate Cells MakeCells(Column column, Batch batch, long firstRow);

/// <summary>What the new columns of one p column have in common.</summary>
/// <param name="Name">What their names start with.</param>
/// <param name="Scale">That of their p-values.</param>
/// <param name="PColumn">The index of the p column.</param>
internal sealed record ResultStem(string Name, PValueScale Scale, int PColumn)
{
    public static ResultStem For(JobOptions options, PColumn[] sources, int index)
    {
        PColumn source = sources[index];
        bool hasExponent = source.Exponent is not null;
        PValueScale scale = options.OutputScale ?? (hasExponent ? PValueScale.NegativeLog10 : source.Scale);
        string stem =
            hasExponent && source.Name.LastIndexOf("mantissa", StringComparison.OrdinalIgnoreCase) is > 0 and var at
                ? source.Name[..at].TrimEnd('_', '.')
                : source.Name;
        if (hasExponent || source.Statistic is not null || scale != source.Scale)
            stem += "_" + Scales.NameOf(scale);
        if (options.Prefix is { } prefix)
            stem = sources.Length == 1 ? prefix : $"{prefix}_{source.Name}";
        return new(stem, scale, index);
    }

    /// <summary>A column of p-values.</summary>
    /// <param name="suffix">Ends its name.</param>
    /// <param name="meaning">Follows "p-value" in its description.</param>
    /// <param name="open">Gives a reader of its keys in a shard, which takes a first row.</param>
    public NewColumn PValues(
        string suffix,
        string meaning,
        Func<AdjustedRows, Shard, Action<long, Span<double>>> open
    ) =>
        new(
            Column.PValue($"{Name}_{suffix}", Scale),
            PColumn,
            $"{(Scale == PValueScale.NegativeLog10 ? "-log10 " : "")}p-value {meaning}",
            (rows, shard) =>
            {
                Action<long, Span<double>> read = open(rows, shard);
                return (column, batch, firstRow) =>
                {
                    Scratch<double> keys = batch.Allocate<double>();
                    read(firstRow, keys.Span);
                    return new Cells(column, keys.As<byte>(), ReadOnlyMemory<int>.Empty);
                };
            }
        );
}

/// <summary>A column that the job adds.</summary>
/// <param name="Column">Its name and type.</param>
/// <param name="PColumn">The index of the p column that it comes from.</param>
/// <param name="Description">For the formats that describe their fields.</param>
/// <param name="Open">Starts a pass over the rows of a shard.</param>
internal sealed record NewColumn(
    Column Column,
    int PColumn,
    string Description,
    Func<AdjustedRows, Shard, MakeCells> Open
)
{
    public string Name => Column.Name;

    /// <summary>The index of the method, where the column holds its adjusted p-values.</summary>
    public int? Method { get; init; }

    /// <summary>Those of all p columns.</summary>
    public static NewColumn[] All(JobPlan plan)
    {
        NewColumn[] all =
        [
            .. plan.PColumns.SelectMany((_, index) => For(plan, ResultStem.For(plan.Options, plan.PColumns, index))),
        ];
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return Array.Find(all, column => !names.Add(column.Name)) is { } twice
            ? throw Fault.Usage($"Two new columns would be named {Wording.Quote(twice.Name)}.")
            : all;
    }

    /// <summary>One for each method, and those of the features.</summary>
    private static List<NewColumn> For(JobPlan plan, ResultStem stem)
    {
        List<NewColumn> columns =
        [
            .. plan.Options.Methods.Select(
                (chosen, method) =>
                    stem.PValues(chosen.Suffix, $"adjusted by {chosen.Method.Name}", (rows, shard) =>
                        rows.Results(shard, stem.PColumn, method).Read
                    ) with
                    {
                        Method = method,
                    }
            ),
        ];
        foreach (IPlans part in plan.Options.Features.At<IPlans>())
            part.AddColumns(columns, stem, plan);
        return columns;
    }
}
