using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

/// <summary>What a stepwise method multiplies the p-value of rank i by, in a family of n.</summary>
internal interface IMultiplier
{
    static virtual double Size(long tests) => tests;

    static abstract T At<T>(T i, T n)
        where T : struct, ILanes<T>;
}

internal readonly struct AllTests : IMultiplier
{
    public static T At<T>(T i, T n)
        where T : struct, ILanes<T> => n;
}

internal readonly struct RemainingTests : IMultiplier
{
    public static T At<T>(T i, T n)
        where T : struct, ILanes<T> => n - i + T.All(1);
}

internal readonly struct TestsOverRank : IMultiplier
{
    public static T At<T>(T i, T n)
        where T : struct, ILanes<T> => n / i;
}

internal readonly struct HarmonicTestsOverRank : IMultiplier
{
    public static double Size(long tests) => Harmonic.Number(tests) * tests;

    public static T At<T>(T i, T n)
        where T : struct, ILanes<T> => n / i;
}
