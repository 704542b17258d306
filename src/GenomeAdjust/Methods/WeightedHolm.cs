using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

/// <summary>Holm's procedure with weights: the step is p / w times the sum of the weights from that rank on.</summary>
internal sealed class WeightedHolm : Procedure
{
    /// <summary>
    /// The steps depend on the weights of the slices above, which are not known yet. The survey therefore lists the
    /// keys up to the first that reaches 1 even without them, which is usually the very first.
    /// </summary>
    public override void Survey(in Slice slice, SurveyNote note)
    {
        using Scratch<double> steps = Scratch.Of<double>(slice.Keys.Length);
        WeightSum unlisted = default;
        Steps(slice.Keys, slice.Weights, default, 0, steps.Span);
        int listed = 0;
        while (listed < steps.Length && steps.Span[listed++] < 1) { }
        foreach (double weight in slice.Weights[listed..])
            unlisted.Add(weight);
        ReadOnlySpan<double> head = MemoryMarshal.Cast<WeightSum, double>(new ReadOnlySpan<WeightSum>(in unlisted));
        note.Keep<double>([.. head, .. slice.Keys[..listed], .. slice.Weights[..listed]]);
    }

    public override ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family)
    {
        var carried = new Carried[surveys.Count];
        double[] largest = new double[surveys.Count + 1];
        WeightSum above = default;
        for (int s = surveys.Count - 1; s >= 0; s--)
        {
            carried[s].Above = above;
            above.Add(surveys[s].One<WeightSum>());
            Span<double> listed = surveys[s].ToArray<double>().AsSpan(Marshal.SizeOf<WeightSum>() / sizeof(double));
            Span<double> keys = listed[..(listed.Length / 2)];
            Span<double> weights = listed[keys.Length..];
            above = Steps(keys, weights, above, Padding(family), keys);
            RunningExtreme.MaxFromStart(keys, Key.Zero);
            largest[s + 1] = keys.IsEmpty ? Key.Zero : keys[^1];
        }
        largest[0] = Key.Zero;
        RunningExtreme.MaxFromStart(largest, Key.Zero);
        for (int s = 0; s < carried.Length; s++)
            carried[s].LargestBelow = largest[s];
        return ArrayBlob.Of<Carried>(carried);
    }

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        Carried carried = neighbours?.Carried.One<Carried>(neighbours.Index) ?? new Carried(default, Key.Zero);
        if (carried.LargestBelow >= 1)
            adjusted.Fill(1);
        else
            Steps(slice.Keys, slice.Weights, carried.Above, Padding(family), adjusted);
        RunningExtreme.MaxFromStart(adjusted, carried.LargestBelow);
        Capping.Scale(adjusted, 1);
        return NullEstimate.None;
    }

    /// <summary>Tests that were filtered out have the mean weight.</summary>
    private static double Padding(in FamilyFacts family) => (family.Tests - family.Count) * family.MeanWeight;

    /// <summary>Returns the sum of <paramref name="above"/> and the weights.</summary>
    private static WeightSum Steps(
        ReadOnlySpan<double> keys,
        ReadOnlySpan<double> weights,
        WeightSum above,
        double padding,
        Span<double> steps
    )
    {
        for (int i = keys.Length - 1; i >= 0; i--)
        {
            above.Add(weights[i]);
            steps[i] = weights[i] == 0 ? 1 : Key.Times(keys[i], above.Value + padding);
        }
        return above;
    }

    private record struct Carried(WeightSum Above, double LargestBelow);
}
