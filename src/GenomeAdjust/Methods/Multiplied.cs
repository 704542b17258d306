using System.Runtime.CompilerServices;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

internal enum Inequality
{
    /// <summary>The step is k p.</summary>
    Bonferroni,

    /// <summary>The step is 1 - (1 - p)^k.</summary>
    Sidak,
}

internal static class Inequalities
{
    /// <summary>The step of a key for a multiplier. It is not capped at 1.</summary>
    public static double Times(this Inequality inequality, double key, double k) =>
        inequality == Inequality.Sidak ? Hazard.ToKey(Key.Times(Hazard.Of(key), k)) : Key.Times(key, k);
}

/// <summary>
/// A stepwise procedure whose step comes from the p-value and a multiplier k that depends on its rank.
/// </summary>
internal abstract class Multiplied(Direction direction, Inequality inequality) : Stepwise(direction)
{
    protected Inequality Inequality => inequality;

    public override bool IsBonferroni => Direction == Direction.OneStep && inequality == Inequality.Bonferroni;

    /// <summary>From this k p on, the step is 1 in every digit.</summary>
    private double Saturation => inequality == Inequality.Sidak ? 40 : 1;

    /// <summary>It never rises with the rank.</summary>
    public abstract double Multiplier(long rank, long tests);

    /// <summary>
    /// Where the middle rank has a small multiplier, as with BH, most rows have results of their own.
    /// </summary>
    public override bool CanHaveTail(Wanted wanted) => wanted == Wanted.Discoveries || Multiplier(500, 1000) > 100;

    public override int Tail(Outline family, double alpha, Wanted wanted)
    {
        long tests = family.Tests;
        int discoveries = family.CountThroughLast(bucket =>
            bucket.Low <= alpha && Step(bucket.Low, bucket.LastRank, tests) <= alpha * Outline.Margin
        );
        if (wanted == Wanted.Discoveries)
            return discoveries;

        // Going up, a full step lowers nothing, so the largest p-value alone decides. Otherwise one makes the rest 1.
        bool IsFull(Bucket bucket, long rank) => bucket.Low * Multiplier(rank, tests) >= Saturation * Outline.Margin;
        return Math.Max(
            discoveries,
            Direction == Direction.Up
                ? family.CountThroughLast(bucket => !IsFull(bucket, Math.Min(bucket.LastRank, family.Count - 1)))
                : family.CountThroughFirst(bucket => IsFull(bucket, bucket.FirstRank))
        );
    }

    /// <summary>Only the least of the later steps can reach the tail, and only on the way up.</summary>
    public override void OpenBeyond(int tail, Outline family)
    {
        if (Direction == Direction.Up)
            family.OpenAtLeast(
                tail,
                (p, rank) => (inequality == Inequality.Sidak ? Hazard.Of(p) : p) * Multiplier(rank, family.Tests),
                Saturation
            );
    }

    /// <summary>The step of one key, before the running extreme and the cap.</summary>
    public double Step(double key, long rank, long tests) => inequality.Times(key, Multiplier(rank, tests));

    /// <summary>The key whose step is <paramref name="alpha"/>.</summary>
    public double CriticalValue(double alpha, long rank, long tests) =>
        inequality.Times(alpha, 1 / Multiplier(rank, tests));

    protected override void Finish(Span<double> steps, in FamilyFacts family)
    {
        if (inequality == Inequality.Sidak)
            ElementWise.Map(steps, steps, default(Hazard.ToP));
        else
            base.Finish(steps, family);
    }
}

internal sealed class Multiplied<TMultiplier>(Direction direction, Inequality inequality = Inequality.Bonferroni)
    : Multiplied(direction, inequality)
    where TMultiplier : struct, IMultiplier
{
    public override double Multiplier(long rank, long tests) =>
        TMultiplier.At(new Lanes1(rank), new Lanes1(TMultiplier.Size(tests))).First;

    /// <summary>
    /// Šidák's steps stay hazards until they are monotone: only products are compared, so ties stay tied.
    /// </summary>
    protected override void Steps(in Slice slice, Span<double> steps)
    {
        int tiny = slice.Keys.CountTiny();
        for (int i = 0; i < tiny; i++)
            steps[i] =
                slice.Keys[i] == Key.Zero ? Key.Zero : Key.Times(slice.Keys[i], Multiplier(slice.Rank(i), slice.Tests));

        ReadOnlySpan<double> plain = slice.Keys[tiny..];
        if (Inequality == Inequality.Sidak)
        {
            ElementWise.Map(plain, steps[tiny..], default(Hazard.FromP));
            plain = steps[tiny..];
        }
        ElementWise.Map(plain, steps[tiny..], new ByRank(slice.Rank(tiny), TMultiplier.Size(slice.Tests)));
    }

    private readonly struct ByRank(double firstRank, double size) : IElementFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Apply<T>(T value, T index)
            where T : struct, ILanes<T> => TMultiplier.At(T.All(firstRank) + index, T.All(size)) * value;
    }
}
