using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.LocalFdr;

/// <summary>
/// The p-values whose probits, or normal quantiles, lie in one step of a fixed grid. Every field is a sum of integers
/// or an extreme, so the cells of a family are the same wherever it is cut into slices.
/// </summary>
/// <param name="Number">The step of the grid.</param>
/// <param name="Count">How many p-values it holds.</param>
/// <param name="Offsets">The sum of their distances from its start, in parts of a step.</param>
/// <param name="Least">The smallest of them, after clamping.</param>
/// <param name="Largest">The largest.</param>
internal readonly record struct ProbitCell(long Number, long Count, long Offsets, double Least, double Largest)
{
    private const double Margin = 1e-8;

    /// <summary>A step is about a hundredth of one of the density's own grid.</summary>
    private const double StepsPerUnit = 1 << 12;
    private const double PartsPerStep = 1 << 16;

    public double Mean => Least == Largest ? Probit(Least) : (Number + Offsets / PartsPerStep / Count) / StepsPerUnit;

    public static double Clamp(double key) => Math.Clamp(key, Margin, 1 - Margin);

    /// <summary>The normal quantile of a clamped p-value.</summary>
    public static double Probit(double p) => p < 0.5 ? -ChiSquare.ZOfPlain(2 * p) : ChiSquare.ZOfPlain(2 * (1 - p));

    /// <summary>The cells of ascending keys.</summary>
    public static List<ProbitCell> Of(ReadOnlySpan<double> keys)
    {
        List<ProbitCell> cells = [];
        for (int first = 0, end; first < keys.Length; first = end)
        {
            double number = Math.Floor(Steps(keys[first]));
            long offsets = 0;
            for (end = first; end < keys.Length && Steps(keys[end]) - number is < 1 and var offset; end++)
                offsets += double.ConvertToIntegerNative<long>(offset * PartsPerStep + 0.5);
            cells.Add(new((long)number, end - first, offsets, Clamp(keys[first]), Clamp(keys[end - 1])));
        }
        return cells;
    }

    /// <summary>The cell of tests that were filtered out, and count as ones.</summary>
    public static ProbitCell Ones(long count) => Of([1])[0] with { Count = count };

    /// <summary>Joins two parts of a cell.</summary>
    public ProbitCell Plus(ProbitCell later) =>
        new(Number, Count + later.Count, Offsets + later.Offsets, Least, later.Largest);

    private static double Steps(double key) => Probit(Clamp(key)) * StepsPerUnit;
}
