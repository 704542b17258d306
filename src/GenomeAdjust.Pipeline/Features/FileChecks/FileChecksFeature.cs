using GenomeAdjust.Pipeline.Moments;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>Holds the job against what its tables say of themselves. Every job has these checks.</summary>
internal static class FileChecksFeature
{
    public static FeatureKind Kind { get; } =
        FeatureKind.Always(
            new StatedColumnCheck(),
            new ModelCheck(),
            new CombinedTestCheck(),
            new InterceptCheck(),
            new ZeroCheck(),
            new DuplicateCheck(),
            new RsidCheck(),
            new OwnStatisticCheck(),
            new OwnAdjustmentCheck(),
            new OwnFilterCheck()
        );
}
