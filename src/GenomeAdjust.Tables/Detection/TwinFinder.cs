using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Finds the column that holds the same p-values as another. Only their values can show that.</summary>
internal sealed class TwinFinder(Roles roles)
{
    private const int MostNamed = 8;

    /// <summary>Beside a logarithm with as many digits, a plain p counts only where log10 p differs by this.</summary>
    private const double SlackOfEquals = 1e-4;

    private readonly Table table = roles.Table;

    /// <summary>
    /// For a plain p and a logarithm that both have known names, and so must agree. Returns the column to adjust.
    /// </summary>
    public PColumn Join(PColumn chosen, PColumn other)
    {
        (PColumn plain, PColumn log) = chosen.Scale == PValueScale.P ? (chosen, other) : (other, chosen);
        using var sample = new TableSample(table, [.. plain.IndexesIn(table), .. log.IndexesIn(table)]);
        Row[] rows = Rows(sample, plain, log);
        if (rows.Count(row => row.Second.IsFarFrom(row.First)) * 10 > rows.Length)
            throw Fault.Usage(
                $"{table.File.Name}: {Wording.List([chosen.Name, other.Name])} could each be the p-value, and on the "
                    + $"scales {chosen.ScaleName} and {other.ScaleName} they do not agree. "
                    + $"Choose one: {Setting.PColumn.With(chosen.Name, other.Name)}"
            );

        double rounding = RoundingOf(sample.Values(log.IndexesIn(table)[0]));
        bool isRoundedFromPlain = rows.Count(row => row.Distance <= rounding * 1.001) >= 0.75 * rows.Length;

        // A logarithm with three decimals moves p by up to 0.1%, which is enough to change a decision.
        if (rounding >= 0.0005 && rows.Any(row => row.Distance > 1e-6) && isRoundedFromPlain)
            return plain with
            {
                Twin = log,
                TwinFillsGaps = true,
                Reason = $"{plain.Reason}, preferred to {Wording.Quote(log.Name)}, which has fewer digits",
            };
        bool plainIsLonger = rows.Count(row => row.First.Digits > row.Second.Digits) * 2 > rows.Length;
        return chosen with
        {
            Twin = other,
            TwinFillsGaps = true,
            TwinSlack = chosen == log && !plainIsLonger && rounding < SlackOfEquals ? SlackOfEquals : Twins.Same,
            Basis = rows is [] || chosen.Basis == ScaleBasis.Values ? chosen.Basis : ScaleBasis.Certain,
            Reason = $"{chosen.Reason}, preferred to {Wording.Quote(other.Name)}",
        };
    }

    /// <summary>The column with its twin, where it has one under any name and on any scale.</summary>
    public PColumn WithTwin(PColumn column) =>
        Find(column) is var (twin, _)
            ? column with
            {
                Twin = twin,
                Basis = column.Basis == ScaleBasis.Values ? column.Basis : ScaleBasis.Certain,
                Reason =
                    $"{column.Reason}; {Wording.Quote(twin.Name)} holds the same on the scale {twin.ScaleName}, "
                    + "and counts where it has more digits",
            }
            : column;

    /// <summary>A warning where the user has named a column that is rounded, and another is not.</summary>
    public Warning? FinerThan(PColumn column) =>
        Find(column) is var (twin, rows)
        && rows.Count(row => row.First.IsCoarse) >= 0.9 * rows.Length
        && rows.Count(row => row.Second.Reach < row.First.Reach && row.Distance > Twins.Same) * 2 > rows.Length
            ? new(
                Concern.FewDigits,
                $"{Wording.Quote(column.Name)} is rounded, and {Wording.Quote(twin.Name)} holds the same p-values with "
                    + $"more digits. To take those, give {Setting.PColumn.With(twin.Name)} {Setting.Scale} "
                    + $"{twin.ScaleName}."
            )
            : null;

    private (PColumn Twin, Row[] Rows)? Find(PColumn column)
    {
        if (column is not { Exponent: null, Statistic: null, Twin: null })
            return null;
        int own = column.IndexesIn(table)[0];
        int[] named =
        [
            .. roles.Numeric.Where(index => index != own && roles.Names[index].Role == Role.P).Take(MostNamed),
        ];
        int[] unnamed = roles.Near(column, Role.Measure);
        using TableSample? sample = named is [] && unnamed is [] ? null : TableSample.Try(table, [own, .. named]);
        if (sample is null)
            return null;
        if (Among(sample, column, named) is { } found)
            return found;
        if (Rows(sample, column, column) is var rows && rows.Count(row => row.First.IsCoarse) < 0.9 * rows.Length)
            return null;

        // So much is lost that it is worth a look at the columns whose names say nothing.
        using TableSample? wide = TableSample.Try(table, [own, .. unnamed]);
        return wide is null ? null : Among(wide, column, unnamed, onlyLogarithms: true);
    }

    private (PColumn, Row[])? Among(
        TableSample sample,
        PColumn column,
        IEnumerable<int> others,
        bool onlyLogarithms = false
    ) =>
        (
            from index in others
            where table.Names.Count(name => name == table.Names[index]) == 1
            from scale in onlyLogarithms ? LogarithmBase.Scales : LogarithmBase.Scales.Append(PValueScale.P)
            let twin = new PColumn(table.Names[index], scale, "") { Missing = column.Missing }
            let rows = Rows(sample, column, twin)
            where AreSame(rows, sample.Values(index).Length) && (scale != column.Scale || AddsDigits(rows))
            orderby rows.Average(row => row.Distance)
            select ((PColumn, Row[])?)(twin, rows)
        ).FirstOrDefault();

    /// <summary>
    /// Values that are rounded a lot overlap with much, so they must span more than their rounding, or rise together.
    /// </summary>
    private static bool AreSame(Row[] rows, int values)
    {
        if (rows.Length * 2 < values)
            return false;

        // A p of 1 agrees with any small logarithm, and a flag or a constant is no logarithm at all.
        rows = Array.FindAll(rows, row => row.First.Log10 < 0);
        bool isFlag = rows.DistinctBy(row => row.Second.Log10).Count() < 3;
        if (isFlag || rows.Count(row => row.Overlaps) < 0.98 * rows.Length)
            return false;
        Twins.Value[] rising = [.. rows.OrderBy(row => (row.Second.Log10, row.First.Log10)).Select(row => row.First)];
        int distinct = rising.DistinctBy(value => value.Log10).Count();
        return (distinct >= 3 && !rising[0].Overlaps(rising[^1]))
            || (
                distinct >= 2
                && rows.Length >= 8
                && rising.Zip(rising.Skip(1)).All(pair => pair.First.Log10 <= pair.Second.Log10)
            );
    }

    /// <summary>
    /// On one scale, two tests may agree in most rows, as SAIGE's do with and without its correction.
    /// </summary>
    private static bool AddsDigits(Row[] rows) =>
        rows.All(row => row.Overlaps)
        && rows.Count(row => row.Second.Digits > row.First.Digits && row.Distance > Twins.Same) * 4 > rows.Length;

    /// <summary>The rows in which both have a value, and neither has stopped near underflow.</summary>
    private Row[] Rows(TableSample sample, PColumn first, PColumn second)
    {
        using var buffer = new ByteBuffer();
        (Cells firstCells, Cells secondCells) = (sample[first.IndexesIn(table)[0]], sample[second.IndexesIn(table)[0]]);
        return
        [
            .. from keys in sample.Keys(first).Zip(sample.Keys(second)).Index()
            let row = keys.Index
            where
                Math.Max(keys.Item.First, keys.Item.Second) > 1e-300
                && Math.Min(keys.Item.First, keys.Item.Second) > Key.Zero
            where !PColumn.IsBound(firstCells, row)
            select new Row(
                Twins.Value.Of(first, keys.Item.First, firstCells, row, buffer),
                Twins.Value.Of(second, keys.Item.Second, secondCells, row, buffer)
            ),
        ];
    }

    /// <summary>Half a unit of the last decimal, among the values above 1 where there are any.</summary>
    private static double RoundingOf(double[] logarithms)
    {
        const int MostDecimals = 6;
        double[] judged = Array.FindAll(logarithms, value => Math.Abs(value) > 1) is [_, ..] large ? large : logarithms;
        int decimals = 0;

        // The tolerance allows for a column of 32-bit floats.
        while (
            decimals < MostDecimals
            && judged.Any(value => Math.Abs(Math.Round(value, decimals) - value) > 1e-7 * Math.Abs(value))
        )
            decimals++;
        return 0.5 * Math.Pow(10, -decimals);
    }

    private readonly record struct Row(Twins.Value First, Twins.Value Second)
    {
        public double Distance => Math.Abs(First.Log10 - Second.Log10);

        public bool Overlaps => First.Overlaps(Second);
    }
}
