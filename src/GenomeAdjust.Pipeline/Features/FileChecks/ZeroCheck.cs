using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>What stands beside the p-values of 0 that were looked at.</summary>
/// <param name="Batches">How many batches they came from.</param>
/// <param name="HasFillers">Whether some have no effect.</param>
/// <param name="HasOthers">Whether some have one.</param>
internal readonly record struct ZeroSigns(int Batches, bool HasFillers, bool HasOthers);

/// <summary>
/// A p of 0 was too small for its writer, was rounded, counts no permutation, or marks a failed test.
/// </summary>
internal sealed class ZeroCheck : IScans, IJudges
{
    private const int MostColumns = 16;

    /// <summary>A look means reading further columns, so only the first batches with zeros get one.</summary>
    private const int MostBatches = 8;

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        plan
            .PColumns.Take(MostColumns)
            .Select((_, column) => Signs(column).Scan(columns => Bind(plan, columns, column)));

    void IJudges.Judge(ScannedRows rows)
    {
        for (int column = 0; column < rows.Plan.PColumns.Length; column++)
        {
            if (Explain(rows, column) is { } warning)
                rows.Plan.Warnings.Add(warning);
        }
    }

    Lack IJudges.Lacks(ScannedRows rows, int column) =>
        Explain(rows, column) is null or { Concern: Concern.Zeros } ? Lack.Nothing : Lack.SmallP;

    private static Warning? Explain(ScannedRows rows, int index)
    {
        if (rows.Tally.Columns[index].Zeros is not (> 0 and var count))
            return null;
        (Roles roles, PColumn column) = (rows.Plan.Roles, rows.Plan.PColumns[index]);
        string has = $"{Wording.Quote(column.Name)} has {Wording.Count(count, "zero")}";
        return index < MostColumns && rows.Found(Signs(index)) is { HasFillers: true } signs
                ? Fillers(has, signs, column, roles)
            : roles.StepsOf(column, rows.Plan.PColumns) is { } steps ? Coarse(has, steps, roles.TestOf(column))
            : StopsShort(rows.Tally.Columns[index]) ? Gap(has, rows.Tally.Columns[index].Least)
            : new(
                Concern.Zeros,
                $"{has}, probably underflow. They stay 0; a column of -log10 p would keep their size."
            );
    }

    /// <summary>
    /// Steps show in the whole column too, in any order of its rows: the least is large, and rows share it.
    /// </summary>
    private static bool StopsShort(ColumnTally counted) =>
        counted is { Tested: >= 100, Least: { Key: >= 1e-6 and <= 0.1, Rows: >= 3 } };

    private static Warning Gap(string has, LeastKey least) =>
        new(
            Concern.PermutationZeros,
            $"{has}, and the next p-value is {least.Key:G3}, which {least.Rows:N0} rows share. Such a 0 means "
                + "none of some B permutations, or is rounded, and is no tiny p-value. As 0 it passes every "
                + "method, and the bounds on true discoveries are left out. Write each k/B as (k + 1)/(B + 1) "
                + "first, or give --missing 0."
        );

    /// <summary>A statistic that gives the p-values shows that they are no counts.</summary>
    private static Warning Coarse(string has, Steps steps, TestColumns test)
    {
        string remedy =
            "As 0 it passes every method, and the bounds on true discoveries are left out. --bounds value counts it "
            + $"as 1/{steps.Count + 1}.";
        return steps.AreDecimal && test.IsConfirmed
            ? new(
                Concern.RoundedZeros,
                $"{has}, but is rounded to {Math.Log10(steps.Count)} decimals, so a 0 is only below "
                    + $"{0.5 / steps.Count}. {remedy} Better, export all digits."
            )
            : new(
                Concern.PermutationZeros,
                $"{has} among steps of 1/{steps.Count}. Such a 0 means none of {steps.Count} "
                    + $"permutations{(steps.AreDecimal ? ", or is rounded" : "")}, and is no tiny p-value. {remedy}"
            );
    }

    private static Finding<ZeroSigns> Signs(int column) =>
        new(new($"zeros{column}", CheckJson.Default.ZeroSigns), default, (first, later) =>
            new(first.Batches + later.Batches, first.HasFillers || later.HasFillers, first.HasOthers || later.HasOthers)
        );

    private static Warning Fillers(string has, ZeroSigns signs, PColumn column, Roles roles)
    {
        string? hasEffect = roles.TestOf(column).Effect is var (effect, role)
            ? $"{roles.Table.Names[effect]}!={(role == Role.Ratio ? 1 : 0)}"
            : null;
        string remedy =
            !signs.HasOthers ? "give --missing 0"
            : hasEffect is null ? "give --missing 0, which drops the other zeros too"
            : $"give {Wording.Options("--where", [hasEffect])}, which keeps the other zeros";
        return new(
            Concern.FillerZeros,
            $"{has}, and {(signs.HasOthers ? "some" : "they")} stand beside no effect. Such zeros are no tiny "
                + "p-values, but fill the rows whose test has failed, and each is now a discovery. "
                + $"To leave them out, {remedy}."
        );
    }

    private static Finding<ZeroSigns>.Finder Bind(JobPlan plan, InputColumns columns, int index) =>
        (batch, before) =>
            batch.Tally.Columns[index].Zeros == 0 || before.Batches >= MostBatches
                ? default
                : Look(batch, index, columns, plan.Roles.For(columns.Table).TestOf(plan.PColumns[index]));

    private static ZeroSigns Look(BatchScan batch, int index, InputColumns columns, TestColumns test)
    {
        TestStatistic[] statistics =
        [
            .. test.Samples.Select(sample => sample.Statistic).Prepend(test.Ranking).OfType<TestStatistic>(),
        ];
        int[] wanted =
        [
            .. statistics
                .SelectMany(statistic => statistic.Columns)
                .Union(test.Effect is { } named ? [named.Column] : []),
        ];
        int[] rows = wanted is [] ? [] : [.. batch.RowsUpTo(Key.Zero, index)];
        using Batch? beside = rows is [] ? null : columns.Table.TryReadAgain(batch.Batch, rows, wanted);
        if (beside is null)
            return new(1, false, true);
        double[] Numbers(int column) => CellNumbers.ToArray(beside.Columns[Array.IndexOf(wanted, column)]);
        double[][] z = Array.ConvertAll(statistics, statistic => statistic.Z(Numbers));
        double[]? effects = test.Effect is { } effect ? Numbers(effect.Column) : null;
        double noEffect = test.Effect?.Role == Role.Ratio ? 1 : 0;

        // Only a statistic that gives the p-values is known to be a z, but any large one speaks for its zero.
        bool IsFiller(int row) =>
            z.Select(values => Math.Abs(values[row])).Aggregate(double.NaN, double.MaxNumber) switch
            {
                > 5 => false,
                >= 0 and var size when test.IsConfirmed => size < 1,
                _ => effects is not null && (effects[row] == noEffect || double.IsNaN(effects[row])),
            };
        bool[] fillers = [.. Enumerable.Range(0, rows.Length).Select(IsFiller)];
        return new(1, fillers.Contains(true), fillers.Contains(false));
    }
}
