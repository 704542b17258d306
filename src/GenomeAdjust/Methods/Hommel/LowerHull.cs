using System.Runtime.CompilerServices;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>A point (rank, p). The rank is a whole number.</summary>
internal readonly record struct Vertex(double Rank, double Key);

/// <summary>
/// The lower convex hull of a slice's points, by Andrew's monotone chain. Of tied points, the last stands for all.
/// </summary>
internal static class LowerHull
{
    public const int CoarseStride = 32;

    /// <summary>Returns the number of vertices. <paramref name="hull"/> has room for every point.</summary>
    public static int Build(in Slice slice, Span<Vertex> hull)
    {
        ReadOnlySpan<double> keys = slice.Keys;
        int count = 0;
        int next = 0;
        int tiny = keys.CountTiny();
        if (keys.Length - tiny >= 4 * CoarseStride)
        {
            // The hull of a sample lies on or above the true one, so most points can be passed over with one test.
            var coarse = new Vertex[keys.Length / CoarseStride + 2];
            int corners = 0;
            for (int i = tiny; i < keys.Length - 1; i += CoarseStride)
                Push(coarse, ref corners, new(i, keys[i]));
            Push(coarse, ref corners, new(keys.Length - 1, keys[^1]));

            for (; next < coarse[0].Rank; next++)
                Push(hull, ref count, slice, next);
            for (int corner = 1; corner < corners; corner++)
            {
                Vertex from = coarse[corner - 1];
                Vertex to = coarse[corner];
                double slope = (to.Key - from.Key) / (to.Rank - from.Rank);
                double clearly = from.Key + to.Key * 1e-14;
                if (slope < Key.SmallestPlain)
                    clearly = double.PositiveInfinity;
                for (int end = (int)to.Rank; next < end; next++)
                {
                    if (keys[next] <= clearly + slope * (next - from.Rank))
                        Push(hull, ref count, slice, next);
                }
            }
        }
        for (; next < keys.Length; next++)
            Push(hull, ref count, slice, next);
        return count;
    }

    /// <summary>Whether b lies strictly below the line from a to c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsCorner(Vertex a, Vertex b, Vertex c)
    {
        // A difference has only a relative rounding error, so this test decides unless the points are all but
        // collinear.
        double before = (b.Key - a.Key) * (c.Rank - b.Rank);
        double after = (c.Key - b.Key) * (b.Rank - a.Rank);
        if (a.Key > 0 && Math.Abs(after - before) > (after + before) * 1e-15)
            return after > before;
        return ExactSign.Of(c.Rank - b.Rank, a.Key, a.Rank - c.Rank, b.Key, b.Rank - a.Rank, c.Key) > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push(Span<Vertex> hull, ref int count, in Slice slice, int index)
    {
        if (index + 1 == slice.Keys.Length || slice.Keys[index] != slice.Keys[index + 1])
            Push(hull, ref count, new Vertex(slice.Rank(index), slice.Keys[index]));
    }

    public static void Push(Span<Vertex> hull, ref int count, Vertex point)
    {
        int kept = count > 0 && hull[count - 1].Key == point.Key ? count - 1 : count;
        while (kept > 1 && !IsCorner(hull[kept - 2], hull[kept - 1], point))
            kept--;
        hull[kept] = point;
        count = kept + 1;
    }
}
