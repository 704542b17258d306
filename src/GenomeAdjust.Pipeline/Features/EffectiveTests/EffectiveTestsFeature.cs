using System.Globalization;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.EffectiveTests;

/// <summary>
/// The number of independent tests in a family, which Bonferroni and Šidák take in place of its size.
/// </summary>
internal static class EffectiveTestsFeature
{
    public static readonly Option Option = Option.Value(
        Topic.Gwas,
        "--effective-tests",
        "M|COLUMN",
        "Correct for so many independent tests, by bonferroni (the default then) or sidak. 1e6 gives 5e-8."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, _) => Read(given) is { } count ? new Feature(count) { CountColumn = count.Column } : null)
        {
            Does = Trait.CountsEffectively,
            Assumes = Premise.FixedWeights,
            DefaultMethods = ["bonferroni"],
            MethodFault = method => OptionRules.EffectiveFault(method) is { } fault ? $"{Option}: {fault}" : null,
        };

    public static EffectiveCount? Read(Arguments given) =>
        given.Text(Option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Number | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out _)
            ? new(given.Number(Option, OptionRules.IsEffectiveTests, "a number from 1 to 2^53, or a column"), null)
        : new(null, given.Column(Option));
}
