using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

/// <summary>
/// Westfall and Young's minP. A permutation counts against a p-value that lies in one of its intervals, and the step
/// is (1 + the number that count) / (B + 1).
/// </summary>
/// <param name="starts">The first key of every interval, ascending.</param>
/// <param name="ends">The last key of every interval, ascending.</param>
/// <param name="permutations">B.</param>
internal sealed class MinP(double[] starts, double[] ends, int permutations) : Stepwise(Direction.Down)
{
    public double[] Starts => starts;

    public double[] Ends => ends;

    public int Permutations => permutations;

    /// <summary>The single-step procedure: a permutation counts against every p-value from its smallest on.</summary>
    public static MinP FromMinima(IEnumerable<double> smallestKeys)
    {
        double[] starts = [.. smallestKeys.Order()];
        return new MinP(starts, [], starts.Length);
    }

    protected override void Steps(in Slice slice, Span<double> steps)
    {
        if (steps.IsEmpty)
            return;
        int started = SortedKeys.CountBelow(starts, slice.Keys[0]);
        int ended = SortedKeys.CountBelow(ends, slice.Keys[0]);
        for (int i = 0; i < steps.Length; i++)
        {
            while (started < starts.Length && starts[started] <= slice.Keys[i])
                started++;
            while (ended < ends.Length && ends[ended] < slice.Keys[i])
                ended++;
            steps[i] = (1.0 + started - ended) / (permutations + 1.0);
        }
    }
}

/// <summary>
/// Gathers the step-down procedure from a table of permutations, one test at a time in any order. A permutation
/// counts against p where a test with an observed value of at least p has a permuted value of at most p: that is,
/// where p lies in some interval [permuted, observed]. Only the union of the intervals is kept.
/// </summary>
internal sealed class PermutationIntervals(int permutations)
{
    private readonly List<(double Start, double End)>[] unions =
    [
        .. Enumerable.Range(0, permutations).Select(_ => new List<(double, double)>()),
    ];

    public int Permutations => permutations;

    private IEnumerable<(double Start, double End)> All => unions.SelectMany(union => union);

    public void Add(int permutation, double permuted, double observed)
    {
        if (!(permuted <= observed))
            return;
        List<(double Start, double End)> union = unions[permutation];
        int past = union.Count;
        while (past > 0 && union[past - 1].Start > observed)
            past--;
        int first = past;
        for (; first > 0 && union[first - 1].End >= permuted; first--)
            (permuted, observed) = (
                Math.Min(permuted, union[first - 1].Start),
                Math.Max(observed, union[first - 1].End)
            );
        if (first == past)
            union.Insert(first, default);
        else
            union.RemoveRange(first + 1, past - first - 1);
        union[first] = (permuted, observed);
    }

    public MinP ToProcedure() =>
        new(
            [.. All.Select(interval => interval.Start).Order()],
            [.. All.Select(interval => interval.End).Order()],
            permutations
        );
}
