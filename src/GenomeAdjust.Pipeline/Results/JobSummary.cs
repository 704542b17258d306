using GenomeAdjust.Families;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>What a run cost.</summary>
internal sealed record RunFigures(Func<long> PeakMemory, long SpilledBytes);

/// <param name="Method">The method.</param>
/// <param name="Column">The name of its new column.</param>
/// <param name="Total">What it found within the families.</param>
/// <param name="Across">What the correction across groups found.</param>
internal sealed record MethodSummary(Method Method, string Column, MethodTotal Total, TwoLevelOutcome? Across)
{
    /// <summary>The rows that are significant in the end, after any correction across groups.</summary>
    public long Discoveries => Across?.Rows.Count ?? Total.Outcome.Discoveries;

    /// <summary>The largest raw p-value among them, or NaN.</summary>
    public double Cutoff => Across?.Rows.Cutoff ?? Total.Outcome.Cutoff;
}

/// <param name="Source">The p column.</param>
/// <param name="Counted">What the scan counted in it.</param>
/// <param name="Missing">The selected rows without a p-value.</param>
/// <param name="Tests">The sizes of all families, with the tests that were filtered out.</param>
/// <param name="Family">
/// The facts of the family, where there is one. Its lambda is that before any genomic control.
/// </param>
/// <param name="Methods">In the order given.</param>
internal sealed record ColumnSummary(
    PColumn Source,
    ColumnTally Counted,
    long Missing,
    long Tests,
    FamilyOutcome? Family,
    MethodSummary[] Methods
);

/// <summary>What a job found: the one source of the closing table, the summary file and the report.</summary>
internal sealed class JobSummary
{
    public JobSummary(Job job)
    {
        (Plan, Rows, Excluded, Families) = (job.Plan, job.Tally.Rows, job.Tally.Excluded, job.Families);
        Columns =
        [
            .. job.Main.Select(
                (round, c) =>
                    new ColumnSummary(
                        Plan.PColumns[c],
                        job.Tally.Columns[c],
                        Rows - Excluded - job.Tally.Columns[c].Tested,
                        Tests(round, Families),
                        job.Options.IsGrouped ? null : OnlyFamily(job, c),
                        [
                            .. Plan
                                .NewColumns.Where(column => column.PColumn == c && column.Holds == Holds.Adjusted)
                                .Select(column => new MethodSummary(
                                    job.Options.Methods[column.Method].Method,
                                    column.Name,
                                    round.Total(column.Method),
                                    job.Options.Across is null ? null : TwoLevel.Outcome(job, c, column.Method)
                                )),
                        ]
                    )
            ),
        ];
        Warnings =
        [
            .. WithoutPi0(),
            .. Columns
                .Select(
                    (column, c) =>
                        FileChecks.NumberOfTests(Plan, c, job.Tally.OwnAdjustments[c], column.Tests, Families)
                )
                .OfType<Warning>(),
        ];
    }

    public JobPlan Plan { get; }
    public long Rows { get; }
    public long Excluded { get; }
    public int Families { get; }
    public ColumnSummary[] Columns { get; }

    public Warning[] Warnings { get; }

    public static long Tests(Round round, int families) =>
        Enumerable.Range(0, families).Sum(family => round.Adjustment.Tests(family, round.Plan.Counts[family]));

    private IEnumerable<Warning> WithoutPi0() =>
        from column in Columns
        from method in column.Methods
        where method.Total.WithoutPi0 > 0
        select new Warning(
            "pi0",
            $"{method.Method}: pi0 cannot be estimated for {Wording.Quote(column.Source.Name)} in "
                + $"{Wording.Count(method.Total.WithoutPi0, "family", "families")}, "
                + "where p-values near 1 are too few or were filtered out. It is taken as 1 there, which gives BH; "
                + "--pi0 sets another value."
        );

    private static FamilyOutcome OnlyFamily(Job job, int column)
    {
        FamilyOutcome family = job.Main[column].FamilyOutcomes().Single();

        // With weights, the ranks are those of p / w, whose median and upper tail say nothing about the p-values.
        if (job.Options.Weights is not null)
            family = family with { Lambda = double.NaN, Pi0 = double.NaN };
        return family with
        {
            Lambda = job.Options.GenomicControl ? Deflation.Lambdas(job, column).Single() : family.Lambda,
            Pi0 = job.Options.Pi0 ?? family.Pi0,
        };
    }
}
