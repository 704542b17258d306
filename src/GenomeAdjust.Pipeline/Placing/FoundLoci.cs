using System.Text.Json.Serialization;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>The loci of a job, as the feature that gathers them leaves them for later stages.</summary>
/// <param name="All">Those of all families, best first.</param>
/// <param name="Chromosomes">Their names, by <see cref="Variant.Chromosome"/>.</param>
/// <param name="Threshold">The largest p-value in a locus.</param>
internal sealed record FoundLoci(Clump[] All, string[] Chromosomes, double Threshold)
{
    private static readonly Slot<Clump> Clumps = new("loci");
    private static readonly RecordSlot<string[]> Names = new("loci-chromosomes", PlaceJson.Default.StringArray);
    private static readonly Slot<double> Limit = new("loci-threshold");

    /// <summary>Null for a job that gathers none.</summary>
    public static FoundLoci? Of(ScannedRows rows) =>
        rows.Options.Features.Do(Trait.GathersLoci) ? rows.Once("loci", () => Load(rows.Slots)) : null;

    public void Save(Slots job)
    {
        job.Put<Clump>(Clumps, All);
        job.Put(Names, Chromosomes);
        job.Put(Limit, Threshold);
    }

    private static FoundLoci Load(Slots job) => new(job.Get(Clumps).ToArray(), job.Get(Names), job.Get(Limit).Single());
}

[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(RegionCensus))]
internal sealed partial class PlaceJson : JsonSerializerContext;
