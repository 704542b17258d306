using System.Text.Json.Serialization;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>The smallest p-value above 0, and how many rows have it.</summary>
internal readonly record struct LeastKey(double Key, long Rows)
{
    public LeastKey Plus(LeastKey other) =>
        Rows == 0 || (other.Rows > 0 && other.Key < Key) ? other
        : other.Key == Key ? this with { Rows = Rows + other.Rows }
        : this;
}

/// <summary>What the scan counted in one p column.</summary>
internal record struct ColumnTally(long Tested, long Zeros, long RoundedToOne, long Invalid, double Largest)
{
    /// <summary>The p-values below 0.1, counted only where they were read from positive logarithms.</summary>
    public long BelowATenth { get; init; }

    /// <summary>The bounds such as &lt;0.001, which were taken for their limits or else dropped.</summary>
    public long Bounds { get; init; }

    /// <summary>The rows in which the column that holds the same p-values has another.</summary>
    public long UnlikeTwin { get; init; }

    public LeastKey Least { get; init; }

    public static ColumnTally None => new(0, 0, 0, 0, Key.Zero);

    /// <summary>Whether large p-values are so plainly lacking that they were probably filtered out.</summary>
    public readonly bool SeemsFiltered => AreFiltered(Tested, Largest);

    /// <summary>n null p-values all lie below x with the chance x^n. Of fewer than 10 tests, all may be true.</summary>
    public static bool AreFiltered(long count, double largest) =>
        (count >= 10 && largest < 0.25 && count * Key.ToLog10(largest) < -18) || (count >= 300 && largest <= 0.5);

    public readonly ColumnTally Plus(ColumnTally other) =>
        new(
            Tested + other.Tested,
            Zeros + other.Zeros,
            RoundedToOne + other.RoundedToOne,
            Invalid + other.Invalid,
            Math.Max(Largest, other.Largest)
        )
        {
            BelowATenth = BelowATenth + other.BelowATenth,
            Bounds = Bounds + other.Bounds,
            UnlikeTwin = UnlikeTwin + other.UnlikeTwin,
            Least = Least.Plus(other.Least),
        };
}

/// <summary>What the scan counted in a batch, a shard or the job.</summary>
/// <param name="InputRows">The rows of each input.</param>
/// <param name="Columns">For each p column.</param>
internal sealed record Tally(long[] InputRows, ColumnTally[] Columns)
{
    /// <summary>The rows that <c>--where</c> left out.</summary>
    public long Excluded { get; init; }

    /// <summary>How the first missing p-value was spelled. The whole job follows it, in every shard.</summary>
    public string? MissingText { get; init; }

    /// <summary>The conditions with != whose value some row has.</summary>
    public string[] Met { get; init; } = [];

    [JsonIgnore]
    public long Rows => InputRows.Sum();

    public Tally Plus(Tally later) =>
        new([.. InputRows, .. later.InputRows], [.. Columns.Zip(later.Columns, (a, b) => a.Plus(b))])
        {
            Excluded = Excluded + later.Excluded,
            MissingText = MissingText ?? later.MissingText,
            Met = [.. Met.Union(later.Met)],
        };
}
