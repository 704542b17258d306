using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>What must stop a job, or be told to the user, once every row has been seen.</summary>
internal static class TallyCheck
{
    /// <summary>Null -log10 p-values all lie below 1 with the chance 0.9^n, which is 1% at this n.</summary>
    private const int EnoughToTell = 44;

    public static void Run(JobPlan plan, Tally tally)
    {
        JobOptions options = plan.Options;
        if (tally.Rows > 0 && tally.Excluded == tally.Rows && options.Where is not [])
            throw Fault.BadData(
                $"{plan.InputName}: no row has {string.Join(" and ", options.Where)}."
                    + (
                        options.Where.OfType<ValueFilter>().Any()
                            ? " Values are compared as text, and letter case counts."
                            : ""
                    )
            );
        if (
            tally is { Rows: > 0, Excluded: 0 }
            && tally.Columns.All(counted => counted is { Tested: 0, Invalid: 0 })
            && options.PColumns.Names is []
        )
            throw Fault.BadData(
                $"{plan.InputName}: there are no p-values, as every row of {Wording.Quote(plan.PColumns[0].Name)} is "
                    + "missing. Name another column with -p. If that is to be expected, "
                    + $"{Setting.PColumn.With(plan.PColumns[0].Name)} writes the table with missing results."
            );

        foreach ((PColumn column, ColumnTally counted) in plan.PColumns.Zip(tally.Columns))
        {
            if (CheckScale(plan, column, counted) is { } doubt)
                plan.Warnings.Add(doubt);
        }
        foreach (Warning warning in Doubts(plan, tally))
            plan.Warnings.Add(warning);
    }

    private static IEnumerable<Warning> Doubts(JobPlan plan, Tally tally)
    {
        foreach (
            Comparison filter in plan
                .Options.Where.OfType<Comparison>()
                .Where(filter => filter.ExcludesOneValue && !tally.Met.Contains(filter.ToString()))
        )
            yield return new(
                Concern.WithoutEffect,
                $"--where {Wording.Quote(filter.ToString())}: no row has that value. Letter case counts, and each "
                    + "value needs a --where of its own."
            );
        foreach ((PColumn column, ColumnTally counted) in plan.PColumns.Zip(tally.Columns))
        {
            string name = Wording.Quote(column.Name);
            if (counted.Tested == 0 && tally.Rows > 0 && plan.Mirror is null)
                yield return new(Concern.EmptyColumn, $"{name} holds no p-values: every row is missing.");
            if (counted.UnlikeTwin > 0)
                yield return new(
                    Concern.ColumnsDisagree,
                    $"{name} and {Wording.Quote(column.Twin!.Name)} hold the same p-values at first, but differ in "
                        + $"{Wording.Count(counted.UnlikeTwin, "row")}. There {name} counts. -p settles which is meant."
                );
            if (counted.Bounds > 0)
                yield return new(
                    Concern.Bounds,
                    $"{name} has {Wording.Count(counted.Bounds, "bound")} such as <0.001. "
                        + (
                            column.TakesBounds
                                ? "Each counts as the largest p-value that it allows, so the results may be too large."
                                : "--invalid missing drops them, though they may be the best rows. --bounds "
                                    + "value keeps them."
                        )
                );
            if (counted.RoundedToOne > 0)
                yield return new(
                    Concern.AboveOne,
                    $"{name} has {Wording.Count(counted.RoundedToOne, "p-value")} just above 1, taken as 1."
                );
            if (counted.Invalid > 0)
                yield return new(
                    Concern.InvalidValues,
                    $"{name} has {Wording.Count(counted.Invalid, "invalid value")}, taken as missing."
                );
        }
    }

    /// <summary>
    /// Plain p-values are valid on the scales -log10 and phred too, so a name that suggests these must not outweigh
    /// values that look plain. Throws where they do, and returns a warning where they are too few to tell.
    /// </summary>
    private static Warning? CheckScale(JobPlan plan, PColumn column, ColumnTally counted)
    {
        if (!column.IsPositiveLogarithm || counted.Tested == 0 || counted.BelowATenth * 50 > counted.Tested)
            return null;

        // A plain p of 1e-8, read as a logarithm, would be a p-value that is 1 to eight digits.
        bool hasTinyValue = counted.Largest < 1 && (1 - counted.Largest) * counted.Tested < 0.01;
        if (
            column.Basis == ScaleBasis.Words
            || (column.Basis == ScaleBasis.KnownName && (counted.Tested >= EnoughToTell || hasTinyValue))
        )
            throw Fault.BadData(
                $"{plan.InputName}: {Wording.Quote(column.Name)} is named like a logarithm, but its values look like "
                    + "plain p-values: as logarithms, next to none would be below 0.1. "
                    + $"Give --scale p or --scale {column.ScaleName}."
            );
        return
            column.Basis is ScaleBasis.KnownName or ScaleBasis.Format || (counted is { Tested: >= 200, BelowATenth: 0 })
            ? new Warning(
                Concern.LogLooksPlain,
                $"{Wording.Quote(column.Name)} is read on the scale {column.ScaleName}, but gives next to no p below "
                    + "0.1. If it holds plain p-values, give --scale p."
            )
            : null;
    }
}
