using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>
/// With m H(m) for m, Simes' p-value no longer falls as the set grows, so the robust procedure needs its running
/// maximum over x. While the tangent touches one vertex it is quasi-convex in x: only the two ends can be the largest.
/// </summary>
/// <param name="Vertex">The vertex reached.</param>
/// <param name="Largest">The maximum over the x that touch earlier vertices.</param>
internal record struct RobustWalk(long Vertex, double Largest)
{
    public static RobustWalk Start => new(0, Key.Zero);

    /// <summary>The largest Simes' p-value from 0 to x. Calls come in ascending x.</summary>
    public double LargestUpTo(SimesCurve curve, double x)
    {
        for (long touched = curve.Touched(x); Vertex < touched; Vertex++)
            Largest = Math.Max(Largest, LargestAtVertex(curve, curve.FirstTouching(Vertex + 1) - 1));
        return Math.Max(Largest, LargestAtVertex(curve, x));
    }

    /// <summary>Hommel's j: the size of the largest set whose Simes' p-value is above alpha, or 0.</summary>
    public static long LargestUnrejectedSet(SimesCurve curve, long tests, double alpha)
    {
        for (RobustWalk walk = Start; walk.Vertex < curve.Hull.Count; walk.Vertex++)
        {
            double low = curve.FirstTouching(walk.Vertex);
            double high = curve.FirstTouching(walk.Vertex + 1) - 1;
            if (walk.LargestAtVertex(curve, high) <= alpha)
                continue;
            while (low < high)
            {
                double middle = Math.Floor((low + high) / 2);
                if (walk.LargestAtVertex(curve, middle) > alpha)
                    high = middle;
                else
                    low = middle + 1;
            }
            return tests - (long)low;
        }
        return 0;
    }

    private readonly double LargestAtVertex(SimesCurve curve, double lastX)
    {
        double firstX = curve.FirstTouching(Vertex);
        if (firstX > lastX)
            return Key.Zero;
        return Math.Max(curve.Simes(firstX, curve.Hull[Vertex]), curve.Simes(lastX, curve.Hull[Vertex]));
    }
}
