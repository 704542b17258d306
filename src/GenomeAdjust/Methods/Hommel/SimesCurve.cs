using System.Runtime.CompilerServices;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>The test of a set of m hypotheses that Hommel's procedure closes.</summary>
internal enum GlobalTest
{
    Simes,

    /// <summary>Simes' test with m H(m) in place of m. It holds under any dependence.</summary>
    Robust,
}

/// <summary>
/// Simes' p-value s(m) for the m largest of n p-values, read off their lower hull (Meijer, Krebs and Goeman 2019).
/// With x = n - m left out, s(m) / m = min p(i) / (i - x) is the slope of the tangent from (x, 0) to the hull.
/// </summary>
internal sealed class SimesCurve(JoinedHull hull, long tests, GlobalTest test)
{
    private long lastForSlope;
    private long lastForOrigin;

    public JoinedHull Hull => hull;

    /// <summary>What multiplies the p-values of the set without the x smallest: m, or m H(m).</summary>
    public double Multiplier(double x) =>
        test == GlobalTest.Robust ? (tests - x) * Harmonic.Number(tests - (long)x) : tests - x;

    /// <summary>Simes' p-value without the x smallest, given the vertex that the tangent touches.</summary>
    public double Simes(double x, Vertex touched) => Key.Times(touched.Key, Multiplier(x) / (touched.Rank - x));

    /// <summary>The least x whose tangent is steeper than p; n where there is none.</summary>
    public double FirstSteeperThan(double key)
    {
        Vertex v = hull[lastForSlope = Seek(lastForSlope, new Steeper(key))];
        if (key == Key.Zero)
            return hull[0].Key == Key.Zero ? hull[0].Rank : 0;

        // The largest k with k p < p(v). The quotient is only a first guess, which may be off by rounding.
        double k = Math.Clamp(Math.Ceiling(Key.Ratio(v.Key, key)) - 1, 0, v.Rank);
        while (k > 0 && ExactSign.Of(k, key, -1, v.Key) >= 0)
            k--;
        while (k < v.Rank && ExactSign.Of(k + 1, key, -1, v.Key) < 0)
            k++;
        return v.Rank - k;
    }

    /// <summary>The index of the vertex that the tangent from (x, 0) touches.</summary>
    public long Touched(double x) => lastForOrigin = Seek(lastForOrigin, new TouchedFrom(x));

    /// <summary>The least x whose tangent touches this vertex or a later one.</summary>
    public double FirstTouching(long index)
    {
        if (index == 0)
            return 0;
        if (index == hull.Count)
            return tests;
        Vertex a = hull[index - 1];
        Vertex b = hull[index];
        var guess = Math.Clamp(Math.Ceiling(a.Rank - (b.Rank - a.Rank) / (Key.Ratio(b.Key, a.Key) - 1)), 0, a.Rank);
        bool Earlier(double x) => new TouchedFrom(x).Holds(a, b);
        double low = guess > 0 && !Earlier(guess - 1) ? 0 : guess;
        double high = Earlier(guess) ? a.Rank : guess;
        while (low < high)
        {
            double middle = Math.Floor((low + high) / 2);
            if (Earlier(middle))
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>
    /// The first vertex whose edge to the next passes a test, by doubling steps from the last answer.
    /// </summary>
    private long Seek<TTest>(long from, TTest test)
        where TTest : struct, IEdgeTest
    {
        long low = from;
        long high = from;
        for (long step = 1; !Passes(high, test); step *= 2)
            (low, high) = (high + 1, Math.Min(high + step, hull.Count - 1));
        if (high == from)
        {
            for (long step = 1; low > 0 && Passes(low - 1, test); step *= 2)
                (high, low) = (low - 1, Math.Max(low - step, 0));
        }
        while (low < high)
        {
            long middle = (low + high) / 2;
            if (Passes(middle, test))
                high = middle;
            else
                low = middle + 1;
        }
        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Passes<TTest>(long index, TTest test)
        where TTest : struct, IEdgeTest => index == hull.Count - 1 || test.Holds(hull[index], hull[index + 1]);

    /// <summary>A test that, along a convex hull, fails up to some edge and holds from there on.</summary>
    private interface IEdgeTest
    {
        bool Holds(Vertex a, Vertex b);
    }

    private readonly struct Steeper(double key) : IEdgeTest
    {
        public bool Holds(Vertex a, Vertex b) => ExactSign.Of(1, b.Key, -1, a.Key, a.Rank - b.Rank, key) > 0;
    }

    private readonly struct TouchedFrom(double x) : IEdgeTest
    {
        public bool Holds(Vertex a, Vertex b) => a.Rank > x && ExactSign.Of(a.Rank - x, b.Key, x - b.Rank, a.Key) > 0;
    }
}
