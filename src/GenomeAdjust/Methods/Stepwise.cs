using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

internal enum Direction
{
    /// <summary>Each p-value by itself.</summary>
    OneStep,

    /// <summary>From the smallest p-value, stopping at the first that fails: a running maximum.</summary>
    Down,

    /// <summary>From the largest p-value, stopping at the first that passes: a running minimum.</summary>
    Up,
}

/// <summary>A procedure that gives each rank a step value and then makes the steps monotone.</summary>
internal abstract class Stepwise(Direction direction) : Procedure
{
    public Direction Direction => direction;

    /// <summary>The smallest step of a slice for a step-up procedure; otherwise the largest.</summary>
    [SkipLocalsInit]
    public double Extreme(in Slice slice)
    {
        const int Chunk = 512;
        Span<double> buffer = stackalloc double[Math.Min(Chunk, slice.Keys.Length)];
        double extreme = Neutral;
        for (int start = 0; start < slice.Keys.Length; start += Chunk)
        {
            Span<double> steps = buffer[..Math.Min(Chunk, slice.Keys.Length - start)];
            Steps(new Slice(slice.Keys.Slice(start, steps.Length), slice.RanksBelow + start, slice.Tests), steps);
            MakeMonotone(steps, extreme);
            extreme = direction == Direction.Up ? steps[0] : steps[^1];
        }
        return extreme;
    }

    public override void Survey(in Slice slice, SurveyNote note) =>
        note.Keep(direction == Direction.OneStep ? Neutral : Extreme(slice));

    /// <summary>For each slice, the extreme step of the slices that the procedure passes before it.</summary>
    public override ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family)
    {
        double[] extremes = [Neutral, .. surveys.Select(survey => survey.One<double>()), Neutral];
        MakeMonotone(extremes, Neutral);
        return ArrayBlob.Of<double>(direction == Direction.Up ? extremes.AsSpan(2) : extremes.AsSpan(..^2));
    }

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        Steps(slice, adjusted);
        MakeMonotone(adjusted, neighbours?.Carried.One<double>(neighbours.Index) ?? Neutral);
        Finish(adjusted, family);
        return NullEstimate.None;
    }

    protected abstract void Steps(in Slice slice, Span<double> steps);

    /// <summary>Turns the monotone steps into adjusted keys.</summary>
    protected virtual void Finish(Span<double> steps, in FamilyFacts family) => Capping.Scale(steps, family.MeanWeight);

    private double Neutral => direction == Direction.Up ? double.PositiveInfinity : Key.Zero;

    private void MakeMonotone(Span<double> steps, double carried)
    {
        if (direction == Direction.Up)
            RunningExtreme.MinFromEnd(steps, carried);
        if (direction == Direction.Down)
            RunningExtreme.MaxFromStart(steps, carried);
    }
}
