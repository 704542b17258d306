using GenomeAdjust.Methods.Hommel;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

/// <summary>
/// A method's working on one sorted family, taken from the same procedure that adjusts it. All p-values are keys.
/// </summary>
internal sealed class Explanation
{
    private readonly Procedure procedure;
    private readonly double alpha;
    private readonly double factor = 1;
    private readonly long tests;
    private readonly double[] keys;
    private readonly double[] rom = [];
    private readonly SimesCurve? curve;

    public Explanation(double[] sortedKeys, long tests, Method method, MethodSettings settings)
    {
        keys = sortedKeys;
        this.tests = tests;
        Method = method;
        alpha = settings.Alpha;
        Adjusted = new double[sortedKeys.Length];
        Adjustment adjustment = settings.For([method], OptionalFacts.GlobalTests);
        var slice = new Slice(keys, 0, tests);
        FamilyFacts facts = adjustment.Measure(0, slice, keys.Length);
        MethodOutcome outcome = adjustment.Apply(0, slice, facts, null, Adjusted);
        procedure = adjustment.Procedures[0];
        Discoveries = outcome.Discoveries;
        EffectiveTests = procedure is Effective ? facts.Multiplier : null;
        switch (procedure)
        {
            case Adaptive adaptive:
                (procedure, factor, Pi0) = (
                    Adaptive.BenjaminiHochberg,
                    adaptive.Factor(outcome.Nulls.Share),
                    outcome.Nulls.Share
                );
                break;
            case HommelProcedure hommel:
                curve = hommel.Curve(slice, new Vertex[keys.Length + 1]);
                LargestUnrejectedSet = hommel.Robust ? (long)outcome.Nulls.LargestSet : facts.LargestUnrejectedSet;
                break;
            case Rom:
                rom = RomCriticalValues.At(alpha, (int)tests);
                break;
        }
    }

    public Method Method { get; }

    public double[] Adjusted { get; }

    public long Discoveries { get; }

    /// <summary>The number of independent tests, where that stands in for the size.</summary>
    public double? EffectiveTests { get; }

    /// <summary>The estimate of an adaptive method; NaN where it failed.</summary>
    public double? Pi0 { get; }

    /// <summary>The size of the largest set that Simes' test does not reject, which Hommel calls j.</summary>
    public long? LargestUnrejectedSet { get; }

    /// <summary>Null for Hommel's method, which does not step.</summary>
    public Direction? Direction =>
        procedure switch
        {
            Rom => Methods.Direction.Up,
            Effective => Methods.Direction.OneStep,
            _ => (procedure as Stepwise)?.Direction,
        };

    /// <summary>What the p-value of a rank is compared with.</summary>
    public double CriticalValue(int rank) =>
        procedure switch
        {
            Multiplied steps => steps.CriticalValue(Math.Min(1, alpha / factor), rank, tests),
            Effective effective => effective.CriticalValue(alpha, EffectiveTests!.Value),
            Rom => rom[tests - rank],
            _ => LargestUnrejectedSet == 0 ? alpha : alpha / curve!.Multiplier(tests - LargestUnrejectedSet!.Value),
        };

    /// <summary>The rank's own value, before the running extreme and the cap; NaN for a method that has none.</summary>
    public double Step(int rank) =>
        procedure is Multiplied steps ? Key.Times(steps.Step(keys[rank - 1], rank, tests), factor)
        : procedure is Effective effective ? effective.Step(keys[rank - 1], EffectiveTests!.Value)
        : double.NaN;

    /// <summary>Simes' p-value for the largest p-values.</summary>
    public double Simes(long size) => curve!.Simes(tests - size, curve.Hull[curve.Touched(tests - size)]);

    /// <summary>Simes' p-value for the least significant set of a size that holds a rank.</summary>
    public double Simes(long size, int rank) =>
        Math.Min(Simes(size), Key.Times(keys[rank - 1], curve!.Multiplier(tests - size)));
}
