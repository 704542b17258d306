using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Pool;

/// <summary>Makes all p columns one family.</summary>
internal static class PoolFeature
{
    private static readonly Option Option = Option.Flag(
        Topic.Families,
        Setting.Pool.Name,
        "Make all p columns one family."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, _) =>
            given.Has(Option) ? new Feature(new PoolCheck(), new PoolCounts()) { Needs = Need.Rows } : null
        )
        {
            Does = Trait.PoolsColumns,
        };
}
