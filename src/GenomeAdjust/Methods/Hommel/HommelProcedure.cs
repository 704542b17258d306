using System.Buffers;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>
/// Closed testing with Simes' test. The adjusted value is the largest min(s(m), m p) over all set sizes m. As m grows,
/// m p is the lesser up to a crossing and s(m) after it, so the two sizes at the crossing decide.
/// </summary>
internal sealed class HommelProcedure(GlobalTest test, double alpha) : Procedure
{
    public bool Robust => test == GlobalTest.Robust;

    public override void Survey(in Slice slice, SurveyNote note)
    {
        using Scratch<Vertex> hull = Scratch.Of<Vertex>(slice.Keys.Length);
        note.Keep<Vertex>(hull.Span[..LowerHull.Build(slice, hull.Span)]);
    }

    public override ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family)
    {
        List<Blob> parts = WithPadding(surveys, family);
        Section[] sections = JoinedHull.Join(parts);
        Carried[] carried = [.. sections.Select(section => new Carried(section, RobustWalk.Start, 0))];
        if (!Robust)
            return ArrayBlob.Of<Carried>(carried);

        // The walk along the hull starts, for each slice, where it ended for the largest key of the slices below.
        var curve = new SimesCurve(new JoinedHull(parts, sections), family.Tests, test);
        long largestSet = RobustWalk.LargestUnrejectedSet(curve, family.Tests, alpha);
        RobustWalk walk = RobustWalk.Start;
        for (int s = 0; s < surveys.Count; s++)
        {
            carried[s] = carried[s] with { Walk = walk, LargestSet = largestSet };
            if (surveys[s].Length == 0)
                continue;
            double x = curve.FirstSteeperThan(surveys[s].One<Vertex>(surveys[s].Count<Vertex>() - 1).Key);
            if (x > 0)
                walk.LargestUpTo(curve, x - 1);
        }
        return ArrayBlob.Of<Carried>(carried);
    }

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        long largestSet;
        if (neighbours is null)
        {
            Vertex[] vertices = ArrayPool<Vertex>.Shared.Rent(slice.Keys.Length + 1);
            SimesCurve curve = Curve(slice, vertices);
            Evaluate(curve, RobustWalk.Start, slice.Keys, adjusted);
            largestSet = Robust ? RobustWalk.LargestUnrejectedSet(curve, family.Tests, alpha) : 0;
            ArrayPool<Vertex>.Shared.Return(vertices);
        }
        else
        {
            Carried[] carried = neighbours.Carried.ToArray<Carried>();
            var hull = new JoinedHull(WithPadding(neighbours.Surveys, family), [.. carried.Select(c => c.Section)]);
            Evaluate(new SimesCurve(hull, family.Tests, test), carried[neighbours.Index].Walk, slice.Keys, adjusted);
            largestSet = carried[neighbours.Index].LargestSet;
        }
        return Robust ? NullEstimate.None with { LargestSet = largestSet } : NullEstimate.None;
    }

    public override bool CanHaveTail(Wanted wanted) => !Robust;

    /// <summary>Whatever it rejects, BH rejects too.</summary>
    public override int Tail(Outline family, double alpha, Wanted wanted) =>
        Math.Max(
            Adaptive.BenjaminiHochberg.Tail(family, alpha, Wanted.Discoveries),
            wanted == Wanted.EveryRow ? HommelTail.BelowConstant(family) : 0
        );

    public override void OpenBeyond(int tail, Outline family) => HommelTail.OpenHull(family);

    /// <summary>For a whole family. <paramref name="vertices"/> has room for one more than its keys.</summary>
    public SimesCurve Curve(in Slice family, Vertex[] vertices)
    {
        int count = LowerHull.Build(family, vertices);
        if (family.Tests > family.Keys.Length)
            LowerHull.Push(vertices, ref count, new Vertex(family.Tests, 1));
        return new SimesCurve(new JoinedHull(vertices, count), family.Tests, test);
    }

    /// <summary>
    /// The tests that were filtered out all count as p = 1, so together they add a single point to the hull.
    /// </summary>
    private static List<Blob> WithPadding(IReadOnlyList<Blob> surveys, in FamilyFacts family) =>
        [.. surveys, family.Tests > family.Count ? ArrayBlob.Of(new Vertex(family.Tests, 1)) : ArrayBlob.Empty];

    /// <summary>
    /// As p grows, the crossing moves in one direction only. Long runs of keys share it, and a doubling search finds
    /// each run's end.
    /// </summary>
    private void Evaluate(SimesCurve curve, RobustWalk walk, ReadOnlySpan<double> keys, Span<double> adjusted)
    {
        if (keys.IsEmpty)
            return;
        double x = curve.FirstSteeperThan(keys[0]);
        for (int start = 0, end; start < keys.Length; start = end)
        {
            double nextX = x;
            end = start + 1;
            for (int step = 1; end < keys.Length;)
            {
                int probe = Math.Min(end + step, keys.Length) - 1;
                nextX = curve.FirstSteeperThan(keys[probe]);
                if (nextX == x)
                    (end, step) = (probe + 1, step * 2);
                else if (probe == end)
                    break;
                else
                    step = 1;
            }

            double beyond =
                x == 0 ? Key.Zero
                : Robust ? walk.LargestUpTo(curve, x - 1)
                : curve.Simes(x - 1, curve.Hull[curve.Touched(x - 1)]);
            double multiplier = curve.Multiplier(x);
            if (multiplier == 0 || Key.Times(keys[end - 1], multiplier) <= beyond)
            {
                adjusted[start..end].Fill(Math.Min(1, beyond));
            }
            else
            {
                for (int i = start; i < end; i++)
                    adjusted[i] = Math.Min(1, Math.Max(beyond, Key.Times(keys[i], multiplier)));
            }
            x = nextX;
        }
    }

    private readonly record struct Carried(Section Section, RobustWalk Walk, long LargestSet);
}
