using System.Text;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>What one field holds in the sampled rows, and so which names could stand over it.</summary>
internal sealed class FieldProfile(string[] texts, MissingValues missing)
{
    /// <summary>Null for a word, and NaN for a missing value.</summary>
    private readonly double?[] parsed =
    [
        .. texts
            .Select(NumberText.ParseLeniently)
            .Select(value => value is { } number && missing.IsNumber(number) ? double.NaN : value),
    ];

    public double[] Numbers => [.. parsed.Select(value => value ?? double.NaN)];

    public bool IsEmpty => texts.All(text => text.Length == 0);

    public bool IsUnique => texts.Distinct().Count() == texts.Length;

    public bool HasFractions => parsed.Any(IsFraction);

    public bool HasWords => parsed.Contains(null);

    /// <summary>1, 2, 3 and so on, as R numbers its rows.</summary>
    public bool CountsRows => parsed.Select((value, row) => value == row + 1).All(counts => counts);

    public bool HoldsNumbers => Mostly(value => value is not null);

    public bool HoldsProbabilities => Mostly(value => value is >= 0 and <= 1 + Scales.RoundingSlack);

    public bool HasOneSign => Mostly(value => value >= 0) || Mostly(value => value <= 0);

    /// <summary>Whether the values make sense of a role.</summary>
    public bool Suits(Role role) =>
        role switch
        {
            Role.Unknown => true,
            Role.P or Role.Frequency => HoldsProbabilities,
            Role.AdjustedP => HoldsProbabilities || HoldsVerdicts,
            Role.Chromosome => Mostly(value => !IsFraction(value)),
            Role.Identifier => Mostly(value => !IsFraction(value)) || HoldsCodes,
            Role.Position => Mostly(value => value >= 0 && !IsFraction(value)) || texts.Any(IsGrouped),
            Role.Count => Mostly(value => value is 0 or >= 1),
            Role.StandardError or Role.Ratio or Role.ChiSquare => Mostly(value => value >= 0) && !IsRowNumbers,
            _ => HoldsNumbers && !IsRowNumbers,
        };

    /// <summary>
    /// Whether the values lie above the p-values in the same order. A few could by chance, so they must be BH's.
    /// </summary>
    public bool IsAdjustmentOf(FieldProfile p)
    {
        double[] own = Numbers;
        if (
            !HoldsProbabilities
            || p.Numbers.Zip(own).Any(row => row.First is < 0 or > 1 || row.First > row.Second)
            || Disorder(p) != 0
        )
            return false;
        return own.Distinct().Count() >= 10
            || PValues.Adjust(p.Numbers, Method.BH).Zip(own).All(row => Math.Abs(row.First / row.Second - 1) < 0.01);
    }

    /// <summary>
    /// Of the pairs of rows that both fields tell apart, the share that they put in opposite orders. NaN without any.
    /// </summary>
    public double Disorder(FieldProfile other)
    {
        double[] own = Numbers;
        double[] theirs = other.Numbers;
        double[] products =
        [
            .. from row in Enumerable.Range(0, own.Length)
            from earlier in Enumerable.Range(0, row)
            select (own[row] - own[earlier]) * (theirs[row] - theirs[earlier]),
        ];
        return (double)products.Count(product => product < 0) / products.Count(product => product is < 0 or > 0);
    }

    /// <summary>A column named for a method may say which rows pass it: TRUE and FALSE, yes and no, or stars.</summary>
    private bool HoldsVerdicts =>
        texts.All(text =>
            NumberText.IsMissing(text)
            || text.Trim('*', '+').ToLowerInvariant() is "" or "true" or "false" or "t" or "f" or "yes" or "no" or "ns"
        );

    /// <summary>Codes of diseases, such as 008.5 and 250.21, only look like fractions.</summary>
    private bool HoldsCodes =>
        Mostly(value => value is null or >= 1)
        && texts.All(text => text.Split('.') is [_] or [{ Length: 3 }, { Length: <= 2 }]);

    private bool IsRowNumbers => texts.Length > 3 && CountsRows;

    private static bool IsFraction(double? value) => value is { } number && double.IsFinite(number) && number % 1 != 0;

    /// <summary>0.125 is no position, though 12.125 may be one.</summary>
    private static bool IsGrouped(string text) =>
        text is [not '0', ..] && !double.IsNaN(NumberText.ParseGrouped(Encoding.UTF8.GetBytes(text)));

    /// <summary>A few bad values must not turn the header to another column, so up to a quarter may fail.</summary>
    private bool Mostly(Func<double?, bool> holds)
    {
        double?[] present = [.. parsed.Where(value => value is not double.NaN)];
        return present.Count(value => !holds(value)) * 4 <= present.Length;
    }
}
