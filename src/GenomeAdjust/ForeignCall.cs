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
internal readonly record struct ForeignCall(
    long Tests,
    long Threads,
    double Alpha,
    double Pi0,
    double Pi0Lambda,
    double EffectiveTests
)
{
    public static ForeignCall Defaults => new(0, 0, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>Without the names of .NET's parameters, which mean nothing to such a caller.</summary>
    public static string Message(ArgumentException fault) =>
        fault.Message.Split(" (Parameter '")[0]
        + (fault is ArgumentOutOfRangeException { ActualValue: { } value } ? $" Its value is {value}." : "");

    /// <summary>An array that is not given is null.</summary>
    public ArrayCall With(string method, string? scale, int[]? groups, double[]? weights, double[]? filterBy)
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
            Weights = weights,
        };
        return new ArrayCall(Method.Parse(method), options) { Groups = groups, FilterBy = filterBy };
    }
}
