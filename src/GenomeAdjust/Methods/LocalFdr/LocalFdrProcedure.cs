using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.LocalFdr;

/// <summary>
/// The local false discovery rate: pi0 times the normal density of a probit, over the density of the family's probits,
/// made to rise with p. Each slice is surveyed for its cells, and the carry gives every cell its part of the curve.
/// </summary>
internal sealed class LocalFdrProcedure(Pi0Rule rule) : Procedure
{
    /// <summary>
    /// With millions of tests, the clamped p-values form a spike that is narrower than the spline's knots. It then
    /// swings towards 0, and the running maximum would spread the damage. So it is not used where it moves a result
    /// this far.
    /// </summary>
    private const double MostSplineEffect = 0.01;

    /// <summary>The density of fewer p-values is a guess.</summary>
    public const int EnoughForDensity = 100;

    public override void Survey(in Slice slice, SurveyNote note) =>
        note.Keep<ProbitCell>(CollectionsMarshal.AsSpan(ProbitCell.Of(slice.Keys)));

    public override ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family) =>
        ArrayBlob.Of<Segment>(Curve(surveys.SelectMany(survey => survey.ToArray<ProbitCell>()), family));

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        Blob curve = neighbours?.Carried ?? ArrayBlob.Of<Segment>(Curve(ProbitCell.Of(slice.Keys), family));
        ReadOnlySpan<double> keys = slice.Keys;
        for (int row = 0, index = IndexOf(ProbitCell.Clamp(keys[0]), curve); row < keys.Length; index++)
        {
            Segment segment = curve.One<Segment>(index);
            for (; row < keys.Length && ProbitCell.Clamp(keys[row]) is var p && p <= segment.Largest; row++)
                adjusted[row] = segment.At(p);
        }
        return NullEstimate.None with { Share = Pi0(family), IsWithoutSpline = curve.One<Segment>(0).IsWithoutSpline };
    }

    private static int IndexOf(double p, Blob curve)
    {
        int low = 0;
        for (int high = curve.Count<Segment>() - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = curve.One<Segment>(middle).Largest >= p ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    private static Segment[] Segments(List<ProbitCell> cells, double pi0, Func<double, double> density)
    {
        double Rate(double p) =>
            ProbitCell.Probit(p) is var probit && density(probit) is > 0 and var found
                ? Math.Clamp(pi0 * Normal.Density(probit) / found, Key.SmallestPlain, 1)
                : 1;

        var segments = new Segment[cells.Count];
        double floor = 0;
        foreach ((int index, (_, _, _, double least, double largest)) in cells.Index())
        {
            double first = Rate(least);
            double slope = largest > least ? (Rate(largest) - first) / (largest - least) : 0;
            segments[index] = new(least, largest, first, Math.Max(0, slope), floor);
            floor = segments[index].At(largest);
        }
        return segments;
    }

    private double Pi0(in FamilyFacts family) => rule.Stated ?? family.EstimatePi0(rule);

    private Segment[] Curve(IEnumerable<ProbitCell> parts, in FamilyFacts family)
    {
        List<ProbitCell> cells = [];
        foreach (ProbitCell part in parts)
        {
            if (cells is [.., var last] && last.Number >= part.Number)
                cells[^1] = last.Plus(part);
            else
                cells.Add(part);
        }

        // A single test has no density, and so no evidence against its null.
        if (family.Tests < 2)
            return [new(0, 1, 1, 0, 1)];
        long absent = family.Tests - family.Count;
        var density = new ProbitDensity(absent > 0 ? [.. cells, ProbitCell.Ones(absent)] : cells);
        double pi0 = double.MinNumber(Pi0(family), 1);
        Segment[] smoothed = Segments(cells, pi0, density.Smoothed);
        Segment[] plain = Segments(cells, pi0, density.Interpolated);
        return smoothed.Zip(plain).All(pair => Math.Abs(pair.First.Last - pair.Second.Last) <= MostSplineEffect)
            ? smoothed
            : Array.ConvertAll(plain, segment => segment with { IsWithoutSpline = true });
    }

    /// <summary>The results within a cell: a straight line in p, but no less than any result before it.</summary>
    private readonly record struct Segment(double Least, double Largest, double First, double Slope, double Floor)
    {
        public bool IsWithoutSpline { get; init; }

        public double Last => At(Largest);

        public double At(double p) => double.MinNative(1, double.MaxNative(Floor, First + Slope * (p - Least)));
    }
}
