using GenomeAdjust.Pipeline.Moments;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>Holds the p-values against what the methods assume. Every job has these checks.</summary>
internal static class AssumptionsFeature
{
    public static FeatureKind Kind { get; } =
        FeatureKind.Always(new CovariateCheck(), new SelectionCheck(), new EstimateCheck());
}
