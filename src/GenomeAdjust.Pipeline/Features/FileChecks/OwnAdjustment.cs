using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>A p-value as a key, and what the file itself gives as its adjusted value, or NaN.</summary>
internal readonly record struct OwnPair(double P, double Adjusted);

/// <summary>
/// The smallest p-values of a column beside the file's own adjusted ones. Their ranks are exact, so they show how many
/// tests the file's writer counted.
/// </summary>
/// <param name="Ceiling">Every p-value below this is among the pairs, and no other.</param>
/// <param name="Pairs">From the smallest p on.</param>
internal sealed record OwnAdjustment(double Ceiling, OwnPair[] Pairs)
{
    private const int MostPairs = 1000;

    public static OwnAdjustment None { get; } = new(double.PositiveInfinity, []);

    /// <summary>
    /// The n of BH where the groups in a table's first rows agree on one, and the most rows that one of them has there.
    /// </summary>
    public static (ImpliedTests Tests, int Listed)? InEachGroup(Table table, PColumn column, int[] groups)
    {
        int adjusted = column.Adjusted!.Column;
        using TableSample? sample = TableSample.Try(
            table,
            [.. column.IndexesIn(table), adjusted, .. groups],
            TableSample.MostRows
        );
        if (sample is null)
            return null;
        IEnumerable<string> labels = groups
            .Select(sample.Labels)
            .Aggregate(Enumerable.Repeat("", sample.Rows), (all, next) => all.Zip(next, (a, b) => $"{a}\t{b}"));
        OwnPair[][] all =
        [
            .. from row in labels.Zip(sample.Keys(column), sample.Numbers(adjusted))
            where !double.IsNaN(row.Second)
            group new OwnPair(row.Second, row.Third) by row.First into pairs
            select pairs.OrderBy(pair => pair.P).ToArray(),
        ];
        double[] estimates =
        [
            .. all.Select(pairs => new OwnAdjustment(double.PositiveInfinity, pairs))
                .Select(own => own.ByBenjaminiHochberg() ?? own.ByWholeRanks())
                .OfType<ImpliedTests>()
                .Select(implied => (double)implied.Count),
        ];
        return
            estimates.Length * 2 >= all.Length
            && ImpliedTests.From(estimates is [var only] ? [only, only] : estimates) is { } tests
            ? (tests, all.Max(pairs => pairs.Length))
            : null;
    }

    /// <summary>The pairs of a batch that lie below this sample's ceiling.</summary>
    public OwnAdjustment Among(ReadOnlySpan<double> keys, Cells adjusted)
    {
        using Scratch<double> low = Scratch.Of<double>(keys.Length);
        using Scratch<int> rows = Scratch.Of<int>(keys.Length);
        int count = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            if (keys[row] < Ceiling)
                (low.Span[count], rows.Span[count++]) = (keys[row], row);
        }
        KeySort.SortInPlace(low.Span[..count], rows.Span[..count]);
        var pairs = new OwnPair[Math.Min(count, MostPairs + 1)];
        Span<double> value = stackalloc double[1];
        for (int rank = 0; rank < pairs.Length; rank++)
        {
            CellNumbers.ReadLeniently(adjusted.Slice(rows.Span[rank], 1), value, DecimalMark.Either);
            pairs[rank] = new OwnPair(low.Span[rank], value[0]);
        }
        return Lowest(Ceiling, pairs);
    }

    public OwnAdjustment Plus(OwnAdjustment other) =>
        other.Pairs is [] && other.Ceiling >= Ceiling
            ? this
            : Lowest(
                Math.Min(Ceiling, other.Ceiling),
                [.. Pairs.Concat(other.Pairs).OrderBy(pair => (pair.P, pair.Adjusted))]
            );

    /// <summary>The factor of Bonferroni's adjustment, where the pairs follow it.</summary>
    public ImpliedTests? ByBonferroni()
    {
        OwnPair[] usable = [.. Pairs.Where(IsUsable).DistinctBy(pair => pair.P)];
        return usable is [var first, .., var last] && last.P > 1.5 * first.P
            ? ImpliedTests.From([.. usable.Select(pair => pair.Adjusted / pair.P)])
            : null;
    }

    /// <summary>The n of BH, where the pairs follow it.</summary>
    public ImpliedTests? ByBenjaminiHochberg() => ImpliedTests.From(BenjaminiHochbergEstimates());

    /// <summary>
    /// The least n of BH, where that is clearly more than <paramref name="tests"/>. A filter on another column, such as
    /// the fold change, removes rows of all ranks, so each estimate is then only a lower bound.
    /// </summary>
    public long? LeastTestsAbove(long tests)
    {
        double[] bounds = [.. BenjaminiHochbergEstimates().Order()];

        // Holm's and Hochberg's values are larger than BH's too: the i-th is about (n - i + 1) p.
        double[] ofHolm =
        [
            .. Pairs
                .Index()
                .Where(pair => IsUsable(pair.Item))
                .Select(pair => pair.Item.Adjusted / pair.Item.P / (tests - pair.Index)),
        ];
        bool isStepwise = ofHolm.Count(ratio => ratio is > 0.7 and < 1.3) >= 0.8 * ofHolm.Length;
        return bounds.Length >= 5 && bounds[bounds.Length / 2] > 1.25 * tests && !isStepwise
            ? (long)bounds[bounds.Length * 9 / 10]
            : null;
    }

    /// <summary>
    /// The n of BH where rows of any rank are missing, as those of one sign may be. Each n p / q is then still a whole
    /// number, which only the right n and its multiples make it.
    /// </summary>
    private ImpliedTests? ByWholeRanks()
    {
        const int MostFirstRank = 50;
        double[] shares =
        [
            .. Pairs.Where(IsUsable).GroupBy(pair => pair.Adjusted).Take(30).Select(run => run.Last().P / run.Key),
        ];
        int WholeRanks(double tests) =>
            shares
                .Select(share => share * tests)
                .Where(rank => Math.Abs(rank - Math.Round(rank)) < 0.02)
                .DistinctBy(Math.Round)
                .Count();
        return shares
            .Take(3)
            .SelectMany(_ => Enumerable.Range(1, MostFirstRank), (share, rank) => Math.Round(rank / share))
            .Where(tests => tests >= Pairs.Length && WholeRanks(tests) >= Math.Max(5, 0.7 * shares.Length))
            .Order()
            .Select(tests => new ImpliedTests((long)tests, IsExact: true))
            .FirstOrDefault();
    }

    /// <summary>The last rank i with each adjusted value has q = n p / i.</summary>
    private double[] BenjaminiHochbergEstimates()
    {
        OwnPair[] ranked = [.. Pairs.Where(pair => !double.IsNaN(pair.Adjusted))];
        bool EndsRun(int index) =>
            index + 1 < ranked.Length
                ? ranked[index + 1].Adjusted != ranked[index].Adjusted
                : double.IsInfinity(Ceiling);
        return
        [
            .. Enumerable
                .Range(0, ranked.Length)
                .Where(index => IsUsable(ranked[index]) && EndsRun(index))
                .Select(index => ranked[index].Adjusted * (index + 1) / ranked[index].P),
        ];
    }

    private static bool IsUsable(OwnPair pair) => pair is { P: >= Key.SmallestPlain, Adjusted: > 0 and < 1 };

    private static OwnAdjustment Lowest(double ceiling, OwnPair[] sorted)
    {
        if (sorted.Length > MostPairs)
            ceiling = Math.Min(ceiling, sorted[MostPairs].P);
        return new(ceiling, Array.FindAll(sorted, pair => pair.P < ceiling));
    }
}

/// <summary>A number of tests that follows from a file's own adjusted values.</summary>
/// <param name="Count">The number.</param>
/// <param name="IsExact">False where the file's values are rounded.</param>
internal sealed record ImpliedTests(long Count, bool IsExact)
{
    private const double RoundingError = 0.05;

    /// <summary>The median of several estimates, or null where they are too few or do not agree.</summary>
    public static ImpliedTests? From(double[] estimates)
    {
        if (estimates.Length < 2)
            return null;
        double median = estimates.Order().ElementAt(estimates.Length / 2);
        bool Agree(double error) =>
            estimates.Count(one => Math.Abs(one / median - 1) <= error) >= 0.8 * estimates.Length;
        return median is >= 1.5 and < 1e15 && Agree(RoundingError) ? new((long)Math.Round(median), Agree(1e-5)) : null;
    }

    public bool IsAbout(double tests) => Math.Abs(Count - tests) <= 0.5 + tests * (IsExact ? 2e-5 : RoundingError);
}
