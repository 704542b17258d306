using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>What a job needs of its memory beside the rows.</summary>
/// <param name="NewColumns">How many columns it adds.</param>
internal sealed record MemoryDemand(int NewColumns)
{
    private const long Megabyte = 1 << 20;
    private const long ForAllColumns = 48 * Megabyte;

    /// <summary>Its range, and some room for the collector. Each p column adds its count.</summary>
    private const int BytesToSortFamily = 4;

    /// <summary>With two levels: its p-value before and after adjusting, its threshold and its count.</summary>
    private const int BytesPerGroup = 96;

    /// <summary>Whether there are groups or sets, whose names must be kept.</summary>
    public bool HasLabels { get; init; }

    /// <summary>What its features and options take on each thread.</summary>
    public long FeatureBytes { get; init; }

    /// <summary>What cannot spill of each group or set.</summary>
    public long PerFamily { get; init; }

    /// <summary>The buffers of one thread.</summary>
    public long PerThread => (12 + NewColumns + (HasLabels ? 20 : 0)) * Megabyte + FeatureBytes;

    public static MemoryDemand Of(JobPlan plan)
    {
        bool readsAllColumns =
            plan.Demand.Needs(Need.AllColumns)
            || (plan.Options.Output is not null && plan.CopyOf(plan.FirstTable).Recodes);
        return new(plan.ColumnsOfCopy.Length)
        {
            HasLabels = plan.Options.IsGrouped || plan.Labellings.Any(labelling => labelling.Within is not null),
            PerFamily =
                BytesToSortFamily
                + plan.PColumns.Length
                    * (sizeof(long) + plan.Options.Features.BytesPerFamily + (plan.Study is null ? 0 : BytesPerGroup))
                + (plan.CountColumns.InInputs is null ? 0 : sizeof(double)),
            FeatureBytes =
                plan.Options.Features.BytesPerThread
                + ForCompressing(plan.Options.CompressionLevel)
                + plan.Inputs.Files.Max(input => input.File.BytesPerThread)
                + plan.Options.AllOutputs.Select(output => Location.Of(output).BytesToWrite).DefaultIfEmpty().Max()
                + (readsAllColumns ? (long)Math.Min(ForAllColumns, Decoded(plan)) : 0),
        };
    }

    /// <summary>The tables of zstd grow with its level.</summary>
    private static long ForCompressing(int? level) =>
        level switch
        {
            > 9 => 32 * Megabyte,
            > 3 => 8 * Megabyte,
            _ => 0,
        };

    /// <summary>
    /// A generous guess at the size of all inputs once decoded. Small inputs cannot fill large buffers.
    /// </summary>
    private static double Decoded(JobPlan plan)
    {
        const int BytesPerCell = 64;
        const int Expansion = 32;
        Table first = plan.FirstTable;
        double bytes = plan.Inputs.Files.Sum(input => input.File.Length);
        return bytes
            * (
                Expansion
                + (double)first.ExpectedRows * first.Columns.Count * BytesPerCell / Math.Max(1, first.File.Length)
            );
    }
}
