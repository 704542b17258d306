using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Drawing;

/// <summary>Numbers as the page shows them.</summary>
internal static class Numbers
{
    public const string None = "–";

    /// <summary>Three digits, also below the range of a double.</summary>
    public static string P(double key)
    {
        if (double.IsNaN(key))
            return None;
        if (key == Key.Zero)
            return "0";
        if (key >= 0.001)
            return $"{key:G3}";
        if (key > 0)
            return $"{key:0.##e0}";
        double exponent = Math.Floor(key);
        double mantissa = Math.Round(double.Exp10(key - exponent), 2);
        return mantissa < 10 ? $"{mantissa}e{exponent}" : $"1e{exponent + 1}";
    }

    public static string Fixed(double value, int decimals) =>
        double.IsNaN(value) ? None
        : double.IsInfinity(value) ? "∞"
        : value.ToString($"F{decimals}", null);
}
