using System.Globalization;

namespace GenomeAdjust.Tables.Detection.Placing;

/// <summary>The names of chromosomes, and their order.</summary>
internal static class Chromosome
{
    /// <summary>PLINK and the makers of arrays put the variants that have no place on this one.</summary>
    public const string Unplaced = "0";

    private const int LongestName = 60;
    private static readonly string[] Lettered = ["X", "Y", "XY", "Z", "W", "MT"];

    /// <summary>By leading number, then the sex chromosomes and the mitochondrion, then the rest by name.</summary>
    public static IComparer<string> Order { get; } =
        Comparer<string>.Create(
            (a, b) => Rank(a).CompareTo(Rank(b)) is not 0 and var order ? order : string.CompareOrdinal(a, b)
        );

    /// <summary>
    /// One spelling for chr1, 01 and 1; null for a missing value. 23 stays 23, as it is X only in some species.
    /// </summary>
    public static string? Name(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is "" or "." or "NA" or "#NA" or "NaN" or "nan")
            return null;
        if (text.Length > 3 && text.StartsWith("chr", StringComparison.OrdinalIgnoreCase))
            text = text[3..];
        while (text is ['0', >= '0' and <= '9', ..])
            text = text[1..];
        string name = text[..Math.Min(text.Length, LongestName)].ToString();
        string capitals = name.ToUpperInvariant();
        return capitals == "M" ? "MT"
            : Lettered.Contains(capitals) || capitals is "PAR1" or "PAR2" ? capitals
            : name;
    }

    /// <summary>The pseudoautosomal regions have names of their own, but the positions of X.</summary>
    public static string Holder(string name) => name is "XY" or "PAR1" or "PAR2" ? "X" : name;

    /// <summary>The chromosome that a number stands for in PLINK's codes for humans, or null.</summary>
    public static string? InHumans(string name) =>
        name switch
        {
            "23" or "25" => "X",
            "24" => "Y",
            "26" => "MT",
            _ => null,
        };

    /// <summary>Whether a name shows a species in which 23 to 26 are chromosomes of their own.</summary>
    public static bool IsBeyondHumans(string name) => Rank(name) is > 26 and <= int.MaxValue;

    /// <summary>Unplaced scaffolds such as 1_KI270706v1_random come after all chromosomes.</summary>
    private static long Rank(string name)
    {
        int digits = name.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : name.Length;
        bool isNumbered = int.TryParse(name.AsSpan(0, digits), CultureInfo.InvariantCulture, out int number);
        if (isNumbered && name.Length - digits <= 1)
            return number;
        return Array.IndexOf(Lettered, name) is >= 0 and var index ? (long)int.MaxValue + 1 + index : long.MaxValue;
    }
}
