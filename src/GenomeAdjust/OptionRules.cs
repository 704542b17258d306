using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>Refuses the library calls that have no sound meaning.</summary>
internal static class OptionRules
{
    public static void Check(ReadOnlySpan<double> p, IReadOnlyList<Method> methods, AdjustOptions options)
    {
        if (Fault(p, methods, options) is { } fault)
            throw new ArgumentException(fault, nameof(options));
    }

    /// <summary>Why a method cannot take weights, or null.</summary>
    public static string? WeightFault(Method method) =>
        method.TakesWeights
            ? null
            : $"{method} has no weighted form with a proven error rate; "
                + $"weights work with {string.Join(", ", Method.All.Where(m => m.TakesWeights))}.";

    /// <summary>Why a method cannot take a family of this size, or null.</summary>
    public static string? SizeFault(Method method, long tests) =>
        tests <= method.MostTests
            ? null
            : $"{method} takes at most {method.MostTests} tests in a family, and this one has {tests}. "
                + "Use hochberg, which is nearly the same at that size.";

    private static string? Fault(ReadOnlySpan<double> p, IReadOnlyList<Method> methods, AdjustOptions options)
    {
        if (options.Alpha is not (> 0 and < 1))
            return "Alpha must lie between 0 and 1.";
        if (options.Pi0 is not (null or (> 0 and <= 1)))
            return "Pi0 must be above 0 and at most 1.";
        if (options.Threads < 1)
            return "Threads must be at least 1.";
        if (!Enum.IsDefined(options.Scale))
            return "Scale is not a PValueScale.";
        if (options.Tests > 1L << 53)
            return "Tests must be at most 2^53.";
        if (options.Tests is not null || methods.Any(method => method.MostTests < long.MaxValue))
        {
            long count = MissingKeys.CountPresent(p);
            long tests = options.Tests ?? count;
            if (tests < count)
                return $"Tests is {tests}, but there are {count} p-values.";
            if (methods.Select(method => SizeFault(method, tests)).FirstOrDefault(f => f is not null) is { } size)
                return size;
        }

        ReadOnlySpan<double> weights = options.Weights.Span;
        if (weights.IsEmpty)
            return null;
        if (weights.Length != p.Length)
            return $"There are {weights.Length} weights for {p.Length} p-values.";
        for (int i = 0; i < weights.Length; i++)
        {
            if (!double.IsNaN(p[i]) && !IsWeight(weights[i]))
                return $"Weight {i} is {weights[i]}; {WeightRule}.";
        }
        return methods.Select(WeightFault).FirstOrDefault(fault => fault is not null);
    }

    public const string WeightRule = "a weight is 0, or a number from 1e-150 to 1e150";

    /// <summary>The bounds keep p / w and the sum of the weights within the range of a double.</summary>
    public const double LeastWeight = 1e-150;

    public const double LargestWeight = 1e150;

    public static bool IsWeight(double weight) => weight is 0 or (>= LeastWeight and <= LargestWeight);
}
