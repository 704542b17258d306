using GenomeAdjust.Engine;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust;

/// <summary>What a job or a call gives its methods beside the p-values.</summary>
internal sealed record MethodSettings(double Alpha)
{
    public Payload? Payload { get; init; }

    public Pi0Rule Pi0 { get; init; }

    /// <summary>For each family, its number of independent tests; NaN where that is its size.</summary>
    public Func<int, double>? EffectiveTests { get; init; }

    public Procedure? Permutations { get; init; }

    public Procedure? PermutedRuns { get; init; }

    public Adjustment For(IEnumerable<Method> methods, OptionalFacts facts = OptionalFacts.None) =>
        new(
            [.. methods.Select(method => method.Create(this))],
            Alpha,
            methods.Aggregate(facts, (all, method) => all | method.Needs)
        )
        {
            Payload = Payload,
            Pi0 = Pi0,
            EffectiveTests = EffectiveTests,
        };
}
