using System.Text.Json.Serialization;
using GenomeAdjust.Pipeline.Placing;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>What is gathered of one p column in a shard from the places of its rows, on any thread.</summary>
internal sealed class ColumnPoints
{
    public Genome Genome { get; } = new();

    public TopHits Hits { get; } = new();

    /// <summary><paramref name="name"/> is as for <see cref="TopHits.Offer"/>.</summary>
    public void Add(
        ReadOnlySpan<double> keys,
        Places? places,
        int input,
        long firstRow,
        Action<TopHit, int>? name = null
    )
    {
        Hits.Offer(keys, places is { AreRanges: false } ? places : null, input, firstRow, name);
        if (places is null)
            return;
        lock (Genome)
            Genome.Add(places, keys);
    }
}

/// <param name="Hits">The shard's candidates for the top hits.</param>
/// <param name="Fault">Why places could not be read, or null.</param>
/// <param name="PlaceColumns">The columns from which they were read.</param>
internal sealed record SavedHits(TopHit[] Hits, string? Fault, string[] PlaceColumns);

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(SavedHits))]
internal sealed partial class ReportJson : JsonSerializerContext;
