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
        .. texts.Select(NumberText.ParseLeniently).Select(value => missing.IsNumber(value ?? 0.5) ? double.NaN : value),
    ];

    public string[] Texts => texts;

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
            Role.P or Role.AdjustedP or Role.Frequency => HoldsProbabilities,
            Role.Chromosome or Role.Identifier => Mostly(value => !IsFraction(value)),
            Role.Position => Mostly(value => value >= 0 && !IsFraction(value)) || texts.Any(IsGrouped),
            Role.Count => Mostly(value => value is 0 or >= 1),
            Role.StandardError or Role.Ratio or Role.ChiSquare => Mostly(value => value >= 0) && !IsRowNumbers,
            _ => HoldsNumbers && !IsRowNumbers,
        };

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
