using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>The buckets of a family that Hommel's procedure has to see.</summary>
internal static class HommelTail
{
    /// <summary>
    /// Where the m largest p-values are all at least t (1 - 1 / m), with t the largest, their Simes' p-value is t.
    /// Every p-value from t / m on is then adjusted to t. Returns how many buckets can hold a smaller one.
    /// </summary>
    public static int BelowConstant(Outline family)
    {
        double top = family.Tests > family.Count ? 1 : family.Buckets[^1].High;
        double m = Math.Max(1, family.Tests - family.Count);
        for (int i = family.Buckets.Length - 1; i >= 0; i--)
        {
            Bucket bucket = family.Buckets[i];
            double allowed = Math.Floor(top / (top * Outline.Margin - bucket.Low));
            if (allowed <= m)
                break;
            m = Math.Min(allowed, family.Tests - bucket.FirstRank + 1);
        }
        return family.CountThroughLast(bucket => bucket.Low * m <= top * Outline.Margin);
    }

    /// <summary>
    /// The hull of the buckets' upper bounds lies on or above the true one. So a bucket whose lower bound is above it
    /// holds no vertex, and the others are opened.
    /// </summary>
    public static void OpenHull(Outline family)
    {
        ReadOnlySpan<Bucket> buckets = family.Buckets;
        using Scratch<Vertex> vertices = Scratch.Of<Vertex>(buckets.Length);
        Span<Vertex> hull = vertices.Span;
        int count = 0;
        foreach (Bucket bucket in buckets)
            LowerHull.Push(hull, ref count, new Vertex(bucket.LastRank, bucket.High));
        for (int i = 0, next = 0; i < buckets.Length; i++)
        {
            double rank = buckets[i].LastRank;
            while (hull[next].Rank < rank)
                next++;
            (Vertex from, Vertex to) = (hull[Math.Max(0, next - 1)], hull[next]);
            double height =
                next == 0 ? to.Key : from.Key + (to.Key - from.Key) * ((rank - from.Rank) / (to.Rank - from.Rank));
            family.IsOpen[i] |= buckets[i].Low <= height * Outline.Margin;
        }
    }
}
