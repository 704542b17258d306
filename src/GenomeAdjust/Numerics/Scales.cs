using System.Numerics;

namespace GenomeAdjust.Numerics;

/// <summary>Converts between keys and the scales on which people hold p-values.</summary>
internal static class Scales
{
    /// <summary>
    /// A p-value this little above 1 is rounding in the program that wrote it, in single precision at worst.
    /// </summary>
    public const double RoundingSlack = 2.5e-7;

    /// <summary>
    /// Turns values into keys in place, up to the first that is no p-value. Returns its index, or -1.
    /// <paramref name="roundedToOne"/> counts the values that lay just above 1.
    /// </summary>
    public static int ToKeys(Span<double> values, PValueScale scale, ref long roundedToOne)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (scale == PValueScale.P && (i += CountUnchanged(values[i..])) == values.Length)
                break;
            double key = scale switch
            {
                PValueScale.P => values[i] < 0 ? double.PositiveInfinity : Key.FromP(values[i]),
                PValueScale.NegativeLog10 => Key.FromLog10(-values[i]),
                PValueScale.Log10 => Key.FromLog10(values[i]),
                PValueScale.Phred => Key.FromLog10(-values[i] / 10),
                _ => Key.FromLn(values[i]),
            };
            if (key > 1 + RoundingSlack)
                return i;
            if (key > 1)
                roundedToOne++;
            values[i] = Math.Min(key, 1);
        }
        return -1;
    }

    /// <summary>
    /// Turns keys into values in place. Returns how many p-values were too small to keep their digits.
    /// </summary>
    public static int FromKeys(Span<double> keys, PValueScale scale)
    {
        int underflows = 0;
        double previous = double.NaN;
        double converted = double.NaN;
        for (int i = 0; i < keys.Length; i++)
        {
            if (scale == PValueScale.P && (i += CountUnchanged(keys[i..])) == keys.Length)
                break;
            if (scale == PValueScale.P && keys[i] is < 0 and not Key.Zero)
                underflows++;
            if (keys[i] != previous)
                (previous, converted) = (keys[i], FromKey(keys[i], scale));
            keys[i] = converted;
        }
        return underflows;
    }

    /// <summary>As the command line and the other languages spell it.</summary>
    public static string NameOf(PValueScale scale) =>
        scale switch
        {
            PValueScale.P => "p",
            PValueScale.NegativeLog10 => "neglog10",
            PValueScale.Log10 => "log10",
            PValueScale.Phred => "phred",
            _ => "ln",
        };

    public static double FromKey(double key, PValueScale scale) =>
        scale switch
        {
            PValueScale.P => Key.ToP(key),
            PValueScale.NegativeLog10 => 0 - Key.ToLog10(key),
            PValueScale.Log10 => Key.ToLog10(key),
            PValueScale.Phred => 0 - 10 * Key.ToLog10(key),
            _ => Key.ToLn(key),
        };

    /// <summary>The length of a run, in whole vectors, of p-values that are their own keys.</summary>
    private static int CountUnchanged(ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var v = new Vector<double>(values[i..]);
            if (Vector.LessThanAny(v, new(Key.SmallestPlain)) || Vector.GreaterThanAny(v, Vector<double>.One))
                break;
        }
        return i;
    }
}
