
namespace GenomeAdjust.Groups;

/// <summary>The significant rows of a group, or of all groups.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Cutoff">The largest raw p-value among them, or NaN.</param>
internal readonly record struct DiscoveryCount(long Count, double Cutoff)
{
    public static DiscoveryCount None => new(0, double.NaN);

    public DiscoveryCount Plus(DiscoveryCount other) =>
        new(Count + other.Count, double.MaxNumber(Cutoff, other.Cutoff));

    public static DiscoveryCount Sum(IEnumerable<DiscoveryCount> parts) =>
        parts.Aggregate(None, (sum, part) => sum.Plus(part));
}
