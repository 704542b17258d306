using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// A plain p column and a logarithm beside it. They are taken for one test only where their values agree, and each
/// then gives what the other has lost.
/// </summary>
internal static class Twins
{
    /// <summary>A logarithm with three decimals moves p by up to 0.1%, which is enough to change a decision.</summary>
    private const double CoarseRounding = 0.0005;

    /// <summary>Returns the column to adjust, with the other as its <see cref="PColumn.Twin"/>.</summary>
    public static PColumn Join(Table table, PColumn chosen, PColumn other)
    {
        (PColumn plain, PColumn log) = chosen.Scale == PValueScale.P ? (chosen, other) : (other, chosen);
        int plainIndex = plain.IndexesIn(table)[0];
        int logIndex = log.IndexesIn(table)[0];
        using var sample = new TableSample(table, plainIndex, logIndex);

        // The plain one may have two digits, and may be rounded to a few decimals or cut off near underflow.
        Row[] rows =
        [
            .. sample
                .Keys(plain)
                .Zip(sample.Keys(log))
                .Where(keys =>
                    Math.Max(keys.First, keys.Second) > 1e-300 && Math.Min(keys.First, keys.Second) > Key.Zero
                )
                .Select(keys => new Row(Key.ToLog10(keys.First), Key.ToLog10(keys.Second))),
        ];
        if (rows.Count(row => row.Distance > 0.05 + 0.02 * Math.Abs(row.Log) + row.PlainRounding) * 10 > rows.Length)
            throw Fault.Usage(
                $"{table.File.Name}: {Wording.List([chosen.Name, other.Name])} could each be the p-value, and on the "
                    + $"scales {chosen.ScaleName} and {other.ScaleName} they do not agree. "
                    + $"Choose one: {Setting.PColumn.With(chosen.Name, other.Name)}"
            );

        double rounding = RoundingOf(sample.Values(logIndex));
        if (rounding >= CoarseRounding && rows.Any(row => row.Distance > 1e-6) && PlainIsFiner(rows, rounding))
            return plain with
            {
                Twin = log,
                TwinRounding = rounding,
                Reason = $"{plain.Reason}, preferred to {Wording.Quote(log.Name)}, which has fewer digits",
            };
        return chosen with
        {
            Twin = other,
            Basis = rows is [] || chosen.Basis == ScaleBasis.Values ? chosen.Basis : ScaleBasis.Certain,
            Reason = $"{chosen.Reason}, preferred to {Wording.Quote(other.Name)}",
        };
    }

    /// <summary>Takes the twin's value where a key is missing, has underflowed, or is the coarser of the two.</summary>
    public static void FillIn(Span<double> keys, PColumn column, Cells twinCells, Batch batch)
    {
        if (column.TwinRounding == 0 && MissingKeys.CountPresent(keys) == keys.Length && !keys.Contains(Key.Zero))
            return;
        Span<double> others = batch.Allocate<double>().Span;
        column.Twin!.ReadLeniently(twinCells, null, others);
        for (int row = 0; row < keys.Length; row++)
        {
            if (double.IsNaN(others[row]))
                continue;
            if (!(keys[row] > Key.Zero) || (column.TwinRounding > 0 && IsCoarser(keys[row], others[row], column)))
                keys[row] = others[row];
        }
    }

    /// <summary>
    /// A plain p that does not round to its logarithm has itself been rounded, as 0.0001 is, or stopped at a floor.
    /// Rounding moves it by less than a factor of 2; a logarithm that lies further above it has been capped.
    /// </summary>
    private static bool IsCoarser(double plain, double log, PColumn column) =>
        Key.ToLog10(log) - Key.ToLog10(plain) is var above
        && Math.Abs(above) > column.TwinRounding * 1.001
        && above < Math.Log10(2)
        && log > Key.Zero;

    /// <summary>Whether the logarithms are mostly just the plain p-values, rounded.</summary>
    private static bool PlainIsFiner(Row[] rows, double rounding) =>
        rows.Count(row => row.Distance <= rounding * 1.001) >= 0.75 * rows.Length;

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

    /// <summary>log10 p by each column.</summary>
    private readonly record struct Row(double Plain, double Log)
    {
        public double Distance => Math.Abs(Plain - Log);

        /// <summary>A small p with a single digit, such as 0.0001, may be what a few fixed decimals left.</summary>
        public double PlainRounding =>
            Plain < -2
            && double.Exp10(Plain - Math.Floor(Plain + 1e-9)) is var digit
            && Math.Abs(digit - Math.Round(digit)) < 1e-6
                ? Math.Log10(digit / (digit - 0.5))
                : 0;
    }
}
