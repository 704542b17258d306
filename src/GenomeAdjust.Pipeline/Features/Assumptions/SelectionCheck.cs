using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>The rows must be all tests, or the job must know how many those were.</summary>
internal sealed class SelectionCheck : IScans, IJudges
{
    private const string Purpose = "chosen";

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [
            .. Enumerable
                .Range(0, plan.PColumns.Length)
                .Where(column => IsSampled(plan, column))
                .Select(column => new RandomSample(plan, column, Purpose)),
            .. JudgesEachFamily(plan.Options) ? [FamilyExtents.Scan()] : Array.Empty<ScanPart>(),
        ];

    Lack IJudges.Lacks(ScannedRows rows, int column) =>
        Find(rows, column) is { LacksLargeP: true } ? Lack.LargeP : Lack.Nothing;

    void IJudges.Judge(ScannedRows rows)
    {
        JobOptions options = rows.Options;
        foreach ((int index, PColumn column) in rows.Plan.PColumns.Index())
        {
            Claim selection = JobRules.Selection with { Name = Wording.Quote(column.Name) };
            Claim[] claims = [.. options.Features.Claims, selection];
            if (Conflict.Among(claims) is { } refusal && rows.Lacks(index).HasFlag(Lack.LargeP))
                throw Fault.BadData(refusal.ToString());
            if (Find(rows, index) is not { } sign)
                continue;
            Conflict? leftOut = sign.LacksLargeP ? Conflict.Among(claims, Consequence.Warning) : null;
            string harm = options.CountsItsTests ? "the results are too small:" : "the decisions still hold, but";
            string? ofGroups =
                sign.LacksLargeP && options.IsGrouped && rows.Plan.Demand.Outcomes
                    ? "Simes' p-values and the bounds on true discoveries are left out for every group."
                    : null;
            string remedy = claims.Any(claim => claim.Assumes.HasFlag(Premise.EveryCovariate))
                ? "run the job on all tests."
                : "give the true number with --tests.";
            string? loss = leftOut?.ToString() ?? ofGroups;
            if (options.CountsItsTests || leftOut is not null)
                rows.Plan.Warnings.Add(sign.Concern, $"{sign.Start}, {harm} {remedy} {loss}".TrimEnd());
        }
    }

    private static bool IsSampled(JobPlan plan, int column) =>
        column < RandomSample.MostColumns && plan.Options is { StatesSizes: false, Where.Count: > 0 };

    /// <summary>In two levels, a gene may well have small p-values alone.</summary>
    private static bool JudgesEachFamily(JobOptions options) =>
        options is { IsGrouped: true, StatesSizes: false, CountsItsTests: true, Groups.Across: null };

    private static Sign? Find(ScannedRows rows, int column) =>
        rows.Options.StatesSizes ? null : ByCondition(rows, column) ?? ByLargest(rows, column);

    private static Sign? ByLargest(ScannedRows rows, int column)
    {
        const string If = "If larger ones were filtered out";
        string name = Wording.Quote(rows.Plan.PColumns[column].Name);
        return rows.Tally.Columns[column] is { SeemsFiltered: true } counted
                ? new(
                    Concern.FilteredRows,
                    $"No p-value in {name} {(counted.Largest < 0.25 ? "reaches 0.25" : "exceeds 0.5")}. {If}",
                    true
                )
            : column == 0 && JudgesEachFamily(rows.Options) && FamilyExtents.Filtered(rows) is { } family
                ? new(Concern.FilteredRows, $"In {family}, {name} has only small p-values. {If}", true)
            : null;
    }

    /// <summary>The p-values that the conditions keep decide. A condition on a result is named in any case.</summary>
    private static Sign? ByCondition(ScannedRows rows, int column)
    {
        RandomRow[] sample = IsSampled(rows.Plan, column) ? new RandomSample(rows.Plan, column, Purpose).Of(rows) : [];
        if (!sample.Any(row => row is { Value: 0, Key: > 0.05 }))
            return null;
        Dependence shown = DependenceTest.OfSelection(sample.Select(row => (row.Key, row.Value == 1)));
        RowFilter[] onResults =
        [
            .. rows
                .Options.Where.OfType<Comparison>()
                .Where(filter =>
                    rows.Plan.Roles.IsOutcome(rows.Plan.PColumns[column], filter.Column)
                    && !DropsFillers(rows, column, filter)
                ),
        ];
        if (onResults is [] && shown != Dependence.Outcome)
            return null;
        string conditions = Wording.List(
            (onResults is [] ? rows.Options.Where : onResults).Select(filter => $"{filter}")
        );
        return new(
            Concern.ChosenByOutcome,
            $"--where {conditions} chooses the tests by their own outcome. If it leaves out large p-values",
            LacksLargeP: shown != Dependence.None || rows.Tally.Columns[column].Largest < 0.95
        );
    }

    /// <summary>An effect of exactly one value marks a test that has failed.</summary>
    private static bool DropsFillers(ScannedRows rows, int column, Comparison filter) =>
        filter.ExcludesOneValue
        && rows.Plan.Roles.TestOf(rows.Plan.PColumns[column]).Effect is var (effect, _)
        && rows.Plan.FirstTable.Find(filter.Column) == effect;

    /// <summary>
    /// That the rows are a selection: the start of a warning, and whether their p-values bear it out.
    /// </summary>
    private sealed record Sign(Concern Concern, string Start, bool LacksLargeP);
}
