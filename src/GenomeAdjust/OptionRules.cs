using GenomeAdjust.Foreign;
using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>
/// Refuses the library calls that have no sound meaning. Python and R show these messages too, so they describe a
/// setting and do not name its property. Each blames the argument that those languages have for it.
/// </summary>
internal static class OptionRules
{
    /// <summary>For a call on one family.</summary>
    public static void Check(ReadOnlySpan<double> p, IReadOnlyList<Method> methods, AdjustOptions options)
    {
        CheckSettings(p, methods, options);
        if (options.Tests is not null || methods.Any(method => method.MostTests < long.MaxValue))
            CheckSize(MissingKeys.CountPresent(p), methods, options);
    }

    /// <summary>For the number of p-values in a family.</summary>
    public static void CheckSize(long count, IReadOnlyList<Method> methods, AdjustOptions options)
    {
        long tests = options.Tests ?? count;
        if (tests < count)
            throw Refusal("tests", $"The number of tests is given as {tests}, but there are {count} p-values.");
        if (methods.Select(method => SizeFault(method, tests)).FirstOrDefault(fault => fault is not null) is { } size)
            throw Refusal("method", size);
    }

    /// <summary>All but the sizes of the families.</summary>
    public static void CheckSettings(ReadOnlySpan<double> p, IReadOnlyList<Method> methods, AdjustOptions options)
    {
        if (Fault(p, methods, options) is { } fault)
            throw fault;
    }

    /// <summary>Why a method cannot take weights, or null.</summary>
    public static string? WeightFault(Method method) =>
        method.TakesWeights
            ? null
            : $"{method} has no weighted form with a proven error rate; "
                + $"weights work with {string.Join(", ", Method.All.Where(m => m.TakesWeights))}.";

    /// <summary>Why a method cannot take a number of independent tests, or null.</summary>
    public static string? EffectiveFault(Method method) =>
        method.TakesEffectiveTests
            ? null
            : $"{method} works on the ranks of all tests, so an effective number has no meaning for it. Use bonferroni "
                + "or sidak.";

    public static bool IsEffectiveTests(double tests) => tests is >= 1 and <= 1L << 53;

    /// <summary>Why a method cannot take a family of this size, or null.</summary>
    public static string? SizeFault(Method method, long tests) =>
        tests <= method.MostTests
            ? null
            : $"{method} takes at most {method.MostTests} tests in a family, and this one has {tests}. "
                + "Use hochberg, which is nearly the same at that size.";

    /// <summary>All of these are about the parameter that every public call has for its options.</summary>
    private static ArgumentException Refusal(
        string argument,
        string message,
        BadElement? element = null,
        string parameter = "options"
    ) => new ArgumentException(message, parameter).Blaming(argument, element);

    private static ArgumentException? Fault(
        ReadOnlySpan<double> p,
        IReadOnlyList<Method> methods,
        AdjustOptions options
    )
    {
        if (options.Alpha is not (> 0 and < 1))
            return Refusal("alpha", "Alpha must lie between 0 and 1.");
        if (options.Pi0 is not (null or (> 0 and <= 1)))
            return Refusal("pi0", "Pi0 must be above 0 and at most 1.");
        if (options.Pi0Lambda is not (null or (>= 0 and < 1)))
            return Refusal("pi0_lambda", "The lambda for pi0 must be at least 0 and below 1.");
        if (options.Pi0Rule is { Stated: not null, Lambda: not null } or { Bootstrap: true } and not (null, null, _))
            return Refusal("pi0", "Give only one source of pi0: a value, a lambda or the bootstrap.");
        if (options.EffectiveTests is { } effective && !IsEffectiveTests(effective))
            return Refusal("effective_tests", "The effective number of tests must be from 1 to 2^53.");
        if (
            options.EffectiveTests is not null
            && methods.Select(EffectiveFault).FirstOrDefault(f => f is not null) is { } refusal
        )
            return Refusal("effective_tests", refusal);
        if (options.Threads < 1)
            return Refusal("threads", "The number of threads must be at least 1.");
        if (!Enum.IsDefined(options.Scale))
            return Refusal("scale", "Scale is not a PValueScale.");
        if (options.Tests > 1L << 53)
            return Refusal("tests", "The number of tests must be at most 2^53.");

        ReadOnlySpan<double> weights = options.Weights.Span;
        if (weights.IsEmpty)
            return null;
        if (weights.Length != p.Length)
            return Refusal("weights", $"There are {weights.Length} weights for {p.Length} p-values.");
        for (int i = 0; i < weights.Length; i++)
        {
            if (!double.IsNaN(p[i]) && !IsWeight(weights[i]))
                return Refusal("weights", $"Weight {i} is {weights[i]}; {WeightRule}.", new(i, weights[i], WeightRule));
        }
        return methods.Select(WeightFault).OfType<string>().Select(fault => Refusal("weights", fault)).FirstOrDefault();
    }

    public const string WeightRule = "a weight is 0, or a number from 1e-150 to 1e150";

    /// <summary>The bounds keep p / w and the sum of the weights within the range of a double.</summary>
    public const double LeastWeight = 1e-150;

    public const double LargestWeight = 1e150;

    public static bool IsWeight(double weight) => weight is 0 or (>= LeastWeight and <= LargestWeight);
}
