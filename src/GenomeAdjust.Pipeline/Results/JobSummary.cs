using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Results;

internal readonly record struct StageTime(string Stage, double Seconds);

/// <summary>What a run cost.</summary>
/// <param name="Stages">The stages before the last.</param>
/// <param name="PeakMemory">Is asked at the very end.</param>
/// <param name="SpilledBytes">The most that lay on disk.</param>
internal sealed record RunCost(IReadOnlyList<StageTime> Stages, Func<long> PeakMemory, long SpilledBytes);

/// <param name="Method">The method.</param>
/// <param name="Column">The name of its new column.</param>
/// <param name="Total">What it found within the families.</param>
internal sealed record MethodSummary(Method Method, string Column, MethodTotal Total)
{
    /// <summary>The rows that are significant in the end, after any correction across groups.</summary>
    public long Discoveries { get; init; } = Total.Outcome.Discoveries;

    /// <summary>The largest raw p-value among them, or NaN.</summary>
    public double Cutoff { get; init; } = Total.Outcome.Cutoff;

    public GroupDecision? Across { get; init; }
}

/// <param name="Index">The place of the p column among the job's.</param>
/// <param name="Source">The p column.</param>
/// <param name="Counted">What the scan counted in it.</param>
/// <param name="Missing">The selected rows without a p-value.</param>
/// <param name="Tests">The sizes of all families, with the tests that were filtered out.</param>
/// <param name="Methods">In the order given.</param>
internal sealed record ColumnSummary(
    int Index,
    PColumn Source,
    ColumnTally Counted,
    long Missing,
    long Tests,
    MethodSummary[] Methods
)
{
    /// <summary>The decision on the raw p-values, where the job makes one.</summary>
    public MethodSummary? ByThreshold { get; init; }

    /// <summary>Every way in which rows were decided: by their raw p-values first, and then by each method.</summary>
    public IEnumerable<MethodSummary> Results => ByThreshold is null ? Methods : Methods.Prepend(ByThreshold);

    /// <summary>What the upper level found for the first of them, in a job that has two.</summary>
    public GroupDecision? Across => Results.First().Across;

    /// <summary>The tests that were taken out of the adjustment. Null where the job does nothing of the kind.</summary>
    public long? LeftOut { get; init; }

    /// <summary>The facts of the family, where there is only one and an output reports them.</summary>
    public FamilyOutcome? Family { get; init; }

    /// <summary>The bound on that family's true discoveries, where it holds.</summary>
    public long? TrueDiscoveries { get; init; }
}

/// <summary>What a job found: the one source of the closing table, the summary file and the report.</summary>
internal sealed class JobSummary(AdjustedRows rows, RunCost cost)
{
    public JobPlan Plan { get; } = rows.Plan;
    public long Rows { get; } = rows.Tally.Rows;
    public long Excluded { get; } = rows.Tally.Excluded;
    public int Families { get; } = rows.Families;
    public RunCost Cost => cost;

    /// <summary>The parts of each group's name, in the order of the families.</summary>
    public IEnumerable<List<string?>> GroupNames =>
        rows.Labels(Labelling.Groups).All.Select(label => Label.Parts(label.Span));

    public ColumnSummary[] Columns { get; } =
    [
        .. rows.Plan.PColumns.Select(
            (_, index) =>
                rows
                    .Options.Features.At<IReviews>()
                    .Aggregate(Summarize(rows, index), (column, part) => part.Review(column, rows))
        ),
    ];

    public JobResult ToResult() =>
        new(
            Rows,
            Plan.Options.Alpha,
            [
                .. from column in Columns
                from method in column.Results
                select new MethodResult(
                    method.Column,
                    method.Method,
                    column.Tests,
                    column.Missing,
                    method.Discoveries,
                    method.Cutoff,
                    method.Across
                ),
            ],
            [.. Plan.Options.AllOutputs]
        )
        {
            WritesTable = Plan.Options.Output is not null,
        };

    private static ColumnSummary Summarize(AdjustedRows rows, int index)
    {
        Round round = rows.Main[index];
        ColumnTally counted = rows.Tally.Columns[index];
        MethodSummary[] methods =
        [
            .. from added in rows.Plan.NewColumns
            where added.PColumn == index && added.Method is not null
            let method = added.Method!.Value
            select new MethodSummary(rows.Options.Methods[method].Method, added.Name, round.Total(method)),
        ];
        var column = new ColumnSummary(
            index,
            rows.Plan.PColumns[index],
            counted,
            rows.Tally.Rows - rows.Tally.Excluded - counted.Tested,
            rows.Tests(index),
            methods
        );
        if (rows.Options.IsGrouped || !rows.Plan.Demand.Outcomes)
            return column;

        FamilyOutcome family = round.FamilyOutcomes().Single();
        if (!round.Adjustment.RanksPValues || !rows.HasMeasuredBulk(index))
            family = family with { Lambda = double.NaN, Pi0 = double.NaN };
        family = family with
        {
            Simes = rows.IfSound(index, family.Simes),
            Smallest = rows.IfSound(index, family.Smallest),
        };
        return column with
        {
            Family = family with { Pi0 = rows.Options.Pi0.Stated ?? family.Pi0 },
            TrueDiscoveries = rows.BoundsHold && rows.Lacks(index) == Lack.Nothing ? family.TrueDiscoveries : null,
        };
    }
}
