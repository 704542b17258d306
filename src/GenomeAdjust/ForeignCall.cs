using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>
/// A call from another language, with its settings as the C interface has them: a number that is not given is NaN, and
/// a count 0. The program's command <c>arrays</c> takes the same, so both give the same results and messages.
/// </summary>
/// <param name="Tests">The size of each family.</param>
/// <param name="Threads">By default, all that the process may use.</param>
/// <param name="Alpha">By default 0.05.</param>
/// <param name="Pi0">The share of true nulls.</param>
/// <param name="Pi0Lambda">The threshold at which that is estimated.</param>
/// <param name="EffectiveTests">The number of independent tests.</param>
/// <param name="PermutedCount">The number of permuted p-values.</param>
/// <param name="PermutedRuns">The number of runs that they come from.</param>
internal readonly record struct ForeignCall(
    long Tests,
    long Threads,
    double Alpha,
    double Pi0,
    double Pi0Lambda,
    double EffectiveTests,
    long PermutedCount,
    long PermutedRuns
)
{
    public static ForeignCall Defaults => new(0, 0, double.NaN, double.NaN, double.NaN, double.NaN, 0, 0);

    /// <summary>Without the names of .NET's parameters, which mean nothing to such a caller.</summary>
    public static string Message(ArgumentException fault) =>
        fault.Message.Split(" (Parameter '")[0]
        + (fault is ArgumentOutOfRangeException { ActualValue: { } value } ? $" Its value is {value}." : "");

    public ArrayCall With(string methodName, string? scale, ForeignArrays arrays)
    {
        static double? Given(double value) => double.IsNaN(value) ? null : value;
        PValueScale[] scales = Enum.GetValues<PValueScale>();
        var options = new AdjustOptions
        {
            Scale = Array.FindAll(scales, known => Scales.NameOf(known) == (scale ?? "p")) is [var named]
                ? named
                : throw new ArgumentException(
                    $"The scale '{scale}' is not one of {string.Join(", ", scales.Select(Scales.NameOf))}."
                ),
            Tests = Tests == 0 ? null : Tests,
            Threads = Threads == 0 ? Environment.ProcessorCount : int.CreateSaturating(Threads),
            Alpha = Given(Alpha) ?? AdjustOptions.Default.Alpha,
            Pi0 = Given(Pi0),
            Pi0Lambda = Given(Pi0Lambda),
            EffectiveTests = Given(EffectiveTests),
            Weights = arrays.Weights,
        };
        Method method = Method.PermutationFdr.IsCalled(methodName) ? Method.PermutationFdr : Method.Parse(methodName);
        return new ArrayCall(method, options)
        {
            Groups = arrays.Groups,
            FilterBy = arrays.FilterBy,
            Learning = arrays.Learning(method),
            Permuted = arrays.Permuted is not null || PermutedRuns != 0 ? (arrays.Permuted ?? [], PermutedRuns) : null,
        };
    }
}
