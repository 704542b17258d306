using System.Numerics;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Methods.Families;

/// <summary>Consecutive ranks of a family, whose p-values lie between two bounds.</summary>
/// <param name="Number">Its place among all buckets, also the empty ones.</param>
/// <param name="Low">No p-value in it is less.</param>
/// <param name="High">None is more.</param>
/// <param name="LastRank">That of its largest p-value.</param>
/// <param name="Count">How many it holds.</param>
internal readonly record struct Bucket(int Number, double Low, double High, long LastRank, long Count)
{
    public long FirstRank => LastRank - Count + 1;
}

/// <summary>
/// A family as counts in narrow buckets, which give the rank and size of every p-value within bounds. That is enough to
/// prove that most cannot change a result. The buckets of the others are <em>open</em>: only they are sorted.
/// </summary>
internal sealed class Outline : IDisposable
{
    /// <summary>Far more than rounding. A bucket is opened where it misses a bound by less.</summary>
    public const double Margin = 1 + 1e-9;

    private readonly Scratch<Bucket> filled;
    private readonly int steps;

    /// <param name="counts">The p-values in each bucket. There is at least one.</param>
    /// <param name="tests">The family's size, which counts the tests that were filtered out.</param>
    public Outline(ReadOnlySpan<long> counts, long tests)
    {
        Tests = tests;
        steps = counts.Length - 1;
        filled = Scratch.Of<Bucket>(counts.Length - counts.Count(0));
        Span<Bucket> buckets = filled.Span;
        double unit = 1 / ((double)steps * steps);
        double Edge(double number) => Math.Min(1, number * number * unit);
        for (int number = 0, next = 0; number < counts.Length; number++)
        {
            if (counts[number] > 0)
                buckets[next++] = new(
                    number,
                    Edge(number) * (1 - 1e-15),
                    Edge(number + 1),
                    Count += counts[number],
                    counts[number]
                );
        }
        IsOpen = new bool[buckets.Length];
        IsOpen[0] = IsOpen[^1] = true;
    }

    /// <summary>Those that hold anything, in ascending order.</summary>
    public ReadOnlySpan<Bucket> Buckets => filled.Span;

    /// <summary>For each of them. The first and the last always are.</summary>
    public bool[] IsOpen { get; }

    public long Count { get; }

    public long Tests { get; }

    /// <summary>
    /// The bucket of each key, from 0 to <paramref name="steps"/>, a power of two; one more for NaN. The steps are
    /// equal in the square root of p, and so finest near 0, where decisions fall.
    /// </summary>
    public static void Number(ReadOnlySpan<double> keys, int steps, Span<long> numbers)
    {
        // A whole number that is added to 2^52 stands in the lowest bits of the sum.
        Vector<double> shift = new(1L << 52);
        int i = 0;
        for (; i + Vector<double>.Count <= keys.Length; i += Vector<double>.Count)
        {
            var key = new Vector<double>(keys[i..]);
            Vector<double> number = Vector.Floor(Vector.SquareRoot(Vector.MaxNative(key, Vector<double>.Zero)) * steps);
            number = Vector.ConditionalSelect(Vector.IsNaN(key), new Vector<double>(steps + 1), number);
            (Vector.AsVectorInt64(number + shift) - Vector.AsVectorInt64(shift)).CopyTo(numbers[i..]);
        }
        for (; i < keys.Length; i++)
            numbers[i] = Number(keys[i], steps);
    }

    /// <summary>How many buckets there are up to the last that passes a test; at least the first.</summary>
    public int CountThroughLast(Predicate<Bucket> passes)
    {
        int count = filled.Length;
        while (count > 1 && !passes(Buckets[count - 1]))
            count--;
        return count;
    }

    /// <summary>How many buckets there are up to the first that passes a test; all where none does.</summary>
    public int CountThroughFirst(Predicate<Bucket> passes)
    {
        int count = 1;
        while (count < filled.Length && !passes(Buckets[count - 1]))
            count++;
        return count;
    }

    public void OpenRank(long rank) => OpenFirstFrom(rank, bucket => bucket.LastRank);

    public void OpenKey(double key) => OpenFirstFrom(Number(key, steps), bucket => bucket.Number);

    /// <summary>
    /// Opens the buckets in which a value can be at its least. It must rise with p and fall with the rank.
    /// </summary>
    /// <param name="skipped">The first buckets, which are not looked at.</param>
    /// <param name="value">Of a p-value and its rank.</param>
    /// <param name="irrelevant">The least value is of no interest from here on.</param>
    public void OpenAtLeast(int skipped, Func<double, long, double> value, double irrelevant)
    {
        ReadOnlySpan<Bucket> buckets = Buckets;
        double bound = irrelevant;
        foreach (Bucket bucket in buckets[skipped..])
            bound = double.MinNative(bound, value(bucket.High, bucket.LastRank));
        for (int i = skipped; i < buckets.Length; i++)
            IsOpen[i] |= value(buckets[i].Low, buckets[i].LastRank) <= bound * Margin;
    }

    public void Dispose() => filled.Dispose();

    private static long Number(double key, int steps) =>
        double.IsNaN(key) ? steps + 1 : (long)(Math.Sqrt(Math.Max(key, 0)) * steps);

    /// <summary>Opens the first bucket in which a rising measure reaches a value, or else the last.</summary>
    private void OpenFirstFrom(long value, Func<Bucket, long> measure)
    {
        int low = 0;
        for (int high = filled.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = measure(Buckets[middle]) >= value ? (low, middle) : (middle + 1, high);
        }
        IsOpen[low] = true;
    }
}
