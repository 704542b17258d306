using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>What a column's scale rests on.</summary>
internal enum ScaleBasis
{
    /// <summary>The user or the format states it, or another column bears it out.</summary>
    Certain,

    /// <summary>The first values, against the name.</summary>
    Values,

    /// <summary>A name that a format defines, and that spells out the sign.</summary>
    Format,

    /// <summary>A name that a known tool uses.</summary>
    KnownName,

    /// <summary>A word in any other name.</summary>
    Words,
}

/// <summary>Where a table holds p-values, and how.</summary>
/// <param name="Name">The column, or that of the mantissa.</param>
/// <param name="Scale">The scale of its values.</param>
/// <param name="Reason">Why this column and scale were chosen.</param>
internal sealed record PColumn(string Name, PValueScale Scale, string Reason)
{
    /// <summary>The column of powers of ten that go with the mantissas.</summary>
    public string? Exponent { get; init; }

    /// <summary>Set where the column holds test statistics. They give p-values on the plain scale.</summary>
    public StatisticScale? Statistic { get; init; }

    /// <summary>Another column with the same p-values, which stands in where it has more digits.</summary>
    public PColumn? Twin { get; init; }

    /// <summary>Whether a known format has the two. Otherwise a p may have been removed on purpose.</summary>
    public bool TwinFillsGaps { get; init; }

    /// <summary>Where log10 p differs by less between the two, this column's value stays.</summary>
    public double TwinSlack { get; init; } = Twins.Same;

    /// <summary>Whether a bound such as &lt;0.001 is read as the largest p-value that it allows.</summary>
    public bool TakesBounds { get; init; }

    /// <summary>
    /// Set to B where each k / B is read as (k + 1) / (B + 1), so that a 0 is the bound that it stands for.
    /// </summary>
    public long? Steps { get; init; }

    public MissingValues Missing { get; init; } = MissingValues.None;

    /// <summary>The table's other columns that are named like p-values.</summary>
    public IReadOnlyList<string> OtherTests { get; init; } = [];

    /// <summary>The column in which the table itself gives adjusted values, if it has one.</summary>
    public Assigned? Adjusted { get; init; }

    /// <summary>The name of that column.</summary>
    public string? OwnAdjusted { get; init; }

    /// <summary>PLINK 1.9 prints INF for a p-value that underflowed.</summary>
    public bool InfinityIsZero { get; init; }

    public ScaleBasis Basis { get; init; }

    /// <summary>On these scales, plain p-values would pass as valid.</summary>
    public bool IsPositiveLogarithm => Scale is PValueScale.NegativeLog10 or PValueScale.Phred;

    /// <summary>The column's name, and then that of any exponent.</summary>
    public string[] Columns => Exponent is null ? [Name] : [Name, Exponent];

    public string ScaleName => Statistic?.Name() ?? (Exponent is null ? Scales.NameOf(Scale) : "mantissa_exponent");

    public int[] IndexesIn(Table table) =>
        [.. Columns.Select(name => table.RequireNumbers(name, Setting.PColumn.Name))];

    public static bool IsBound(Cells cells, int row) => BoundAt(cells, row) is not null;

    /// <summary>Whether a cell holds a p-value, and no bound.</summary>
    public bool HasValue(Cells cells, int row)
    {
        Span<double> key = [0];
        ReadLeniently(cells.Slice(row, 1), null, key);
        return !double.IsNaN(key[0]) && !IsBound(cells, row);
    }

    /// <summary>Returns the number of rows in which the two plainly differ.</summary>
    public int FillInFromTwin(Span<double> keys, Cells cells, Cells twinCells) =>
        Twins.FillIn(keys, this, cells, twinCells);

    /// <summary>Reads keys, with NaN for whatever is no p-value.</summary>
    public void ReadLeniently(Cells cells, Cells? exponents, Span<double> keys)
    {
        long roundedToOne = 0;
        Read(cells, exponents, keys, ref roundedToOne, (_, _) => { });
    }

    /// <summary>
    /// Reads keys, NaN for a missing value. For each value that is no p-value, <paramref name="invalid"/> is told the
    /// row and what is wrong; if it returns, the value counts as missing. <paramref name="tookBound"/> is told
    /// each row whose bound is taken for its value.
    /// </summary>
    public void Read(
        Cells cells,
        Cells? exponents,
        Span<double> keys,
        ref long roundedToOne,
        Action<int, string> invalid,
        Action<int>? tookBound = null
    )
    {
        bool isAtMostOne = Scale == PValueScale.P && Statistic is null;
        DecimalMark mark = cells.Column.StatedMark
            ?? (isAtMostOne ? DecimalMark.Either : DecimalMark.EitherUnlessThousands);

        if (Statistic is { } statistic)
        {
            ReadStatistics(statistic, cells, mark, keys, invalid);
            return;
        }

        // A word is stored as an infinity, which is invalid too. So one loop reports words and bad numbers in the rows'
        // order.
        double word = IsPositiveLogarithm ? double.NegativeInfinity : double.PositiveInfinity;
        for (int row = -1; (row = CellNumbers.Read(cells, keys, mark, row + 1)) >= 0;)
            keys[row] = Missing.IsWord(cells.Span[row]) ? double.NaN : word;
        if (Scale == PValueScale.P && Missing.IsNumber(0))
            CellNumbers.KeepTinyAboveZero(cells, keys);
        Missing.ClearNumbers(keys);
        for (int row = 0; Steps is { } steps && row < keys.Length; row++)
            keys[row] = keys[row] is >= 0 and <= 1 ? (keys[row] * steps + 1) / (steps + 1) : keys[row];
        if (exponents is not null)
        {
            ApplyExponents(exponents, keys, invalid);
            return;
        }

        for (int row = 0; Scales.ToKeys(keys[row..], Scale, ref roundedToOne) is >= 0 and var distance; row++)
        {
            row += distance;
            double largest = LargestAllowed(cells, row);

            // PLINK 1.9's INF, or a bound at the limit of a double, such as EPACTS's <4.94066e-324.
            if (
                largest <= 1e-300
                || (InfinityIsZero && Scale == PValueScale.P && cells.Span[row].SequenceEqual("INF"u8))
            )
            {
                keys[row] = Key.Zero;
            }
            else if (TakesBounds && !double.IsNaN(largest))
            {
                keys[row] = largest;
                tookBound?.Invoke(row);
            }
            else
            {
                invalid(row, Problem(cells, row, keys[row]));
                keys[row] = double.NaN;
            }
        }
        if (Scale == PValueScale.P && cells.Column.Kind is Kind.Text or Kind.Binary or Kind.Decimal)
            RecoverTiny(cells, keys, invalid);
    }

    private void ReadStatistics(
        StatisticScale statistic,
        Cells cells,
        DecimalMark mark,
        Span<double> keys,
        Action<int, string> invalid
    )
    {
        for (int row = -1; (row = CellNumbers.Read(cells, keys, mark, row + 1)) >= 0;)
        {
            keys[row] = double.NaN;
            if (!Missing.IsWord(cells.Span[row]))
                invalid(row, MarkProblem(cells, row) ?? $"is no number, and so no statistic on the scale {ScaleName}.");
        }
        Missing.ClearNumbers(keys);
        for (int row = 0; statistic.ToKeys(keys[row..]) is >= 0 and var distance; row++)
        {
            row += distance;
            invalid(
                row,
                double.IsInfinity(keys[row])
                    ? "is infinite, as where a standard error is 0, and gives no p-value."
                    : $"is negative, and no chi-square. If the column holds z, give {Setting.Scale} z."
            );
            keys[row] = double.NaN;
        }
    }

    private static (bool IsUpper, string Limit)? BoundAt(Cells cells, int row) =>
        cells.Column.Kind is Kind.Text or Kind.Binary
        && NumberText.BoundIn(CellText.ToString(cells, row)) is { } bound
        && NumberText.ParseLeniently(bound.Limit) is { } limit
        && double.IsFinite(limit)
            ? bound
            : null;

    /// <summary>
    /// The key of the largest p-value within a bound, which is 1 for &gt;0.05. NaN for any other cell.
    /// </summary>
    private double LargestAllowed(Cells cells, int row)
    {
        if (BoundAt(cells, row) is not var (isUpper, text))
            return double.NaN;
        Span<double> limit = [NumberText.ParseLeniently(text)!.Value];
        long rounded = 0;
        if (limit[0] == 0 && double.IsFinite(NumberText.TinyLog10(System.Text.Encoding.UTF8.GetBytes(text))))
            limit[0] = double.Epsilon;
        return Scales.ToKeys(limit, Scale, ref rounded) >= 0 || limit[0] == Key.Zero ? double.NaN
            : isUpper == IsPositiveLogarithm ? 1
            : limit[0];
    }

    /// <summary>Text can hold what a double cannot, so whatever came out as 0, or nearly, is read again.</summary>
    private static void RecoverTiny(Cells cells, Span<double> keys, Action<int, string> invalid)
    {
        using var buffer = new ByteBuffer();
        for (int row = 0; row < keys.Length; row++)
        {
            if (!(keys[row] < 0) || IsBound(cells, row))
                continue;
            keys[row] = Key.FromLog10(NumberText.TinyLog10(CellText.Of(cells.Column, cells.Span[row], buffer)));
            if (double.IsNaN(keys[row]))
                invalid(row, "is negative, and no p-value.");
        }
    }

    private static void ApplyExponents(Cells exponents, Span<double> keys, Action<int, string> invalid)
    {
        using Scratch<double> powers = Scratch.Of<double>(keys.Length);
        CellNumbers.ReadLeniently(exponents, powers.Span);
        for (int row = 0; row < keys.Length; row++)
        {
            double mantissa = keys[row];
            double power = powers.Span[row];
            if (double.IsNaN(mantissa))
                continue;
            double key =
                power > -290 ? Key.FromP(mantissa / Math.Pow(10, -power)) : Key.FromLog10(Math.Log10(mantissa) + power);
            bool sound = mantissa >= 0 && key <= 1 + Scales.RoundingSlack;
            if (!sound)
                invalid(row, $"with the exponent {CellNumbers.Show(exponents, row)} is no p-value.");
            keys[row] = sound ? Math.Min(key, 1) : double.NaN;
        }
    }

    private static string? MarkProblem(Cells cells, int row) =>
        CellNumbers.MayHaveThousands(cells, row)
            ? "may have a separator of thousands, as the table seems to have another decimal mark. Remove the "
                + $"separator, or give {Setting.DecimalMark} if it is the mark of all values."
            : null;

    private string Problem(Cells cells, int row, double value)
    {
        string text = CellText.ToString(cells.Column, cells.Span[row]).Trim();
        if (!double.IsNaN(LargestAllowed(cells, row)))
            return $"is a bound, not a p-value. {Setting.Bounds} value takes the largest p-value that it allows, "
                + "which errs on the safe side. For exact results, export the values again without rounding.";
        if (
            cells.Column.StatedMark is not null
            && double.IsFinite(NumberText.ParseLeniently(text) ?? double.NaN)
            && double.IsInfinity(value)
        )
            return $"does not have the decimal mark that {Setting.DecimalMark} gives.";
        if (Scale != PValueScale.P && MarkProblem(cells, row) is { } problem)
            return problem;
        if (Table.SameName(text, Name))
            return "repeats the header. Give the joined files as separate inputs instead.";
        string asMissing = text.Length > 20 ? "" : $" If it stands for no value, give {Setting.Missing.With(text)}.";
        if (double.IsInfinity(value))
            return (Scale == PValueScale.P ? "is not a number between 0 and 1." : "is not the logarithm of a p-value.")
                + (NumberText.ParseLeniently(text) is null ? asMissing : "");
        return Scale switch
        {
            PValueScale.P when value < 0 =>
                $"is not between 0 and 1. If the column holds logarithms, give {Setting.Scale} log10 or "
                    + $"{Setting.Scale} ln."
                    + (double.IsInteger(value) ? asMissing : ""),
            PValueScale.P => $"is not between 0 and 1. If the column holds -log10 p, give {Setting.Scale} neglog10."
                + (text.All(digit => digit == '9') ? asMissing : ""),
            _ => $"would be a p-value above 1 on the scale {ScaleName}. "
                + $"If the column has another scale, give {Setting.Scale}.",
        };
    }
}
