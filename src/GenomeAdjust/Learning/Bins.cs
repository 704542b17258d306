using GenomeAdjust.Engine;

namespace GenomeAdjust.Learning;

/// <summary>The marks from one on, up to the next stretch, and the bin that they count in.</summary>
internal readonly record struct Stretch(double Start, int Bin);

/// <summary>
/// Divides a family by its covariate. The numbers come first, in ordered bins. The missing value and the words follow
/// with a bin each, and the rare ones share the last.
/// </summary>
internal sealed class Bins
{
    private const int TestsInBin = 1000;
    private const int MostOrdered = 40;

    /// <summary>A word has its own bin where it has so many tests, and a thousandth of all.</summary>
    private const int FewestOfWord = 50;
    private const int MostWords = 1000;

    private readonly List<Stretch> stretches = [];

    /// <param name="marks">Those of the family's tests.</param>
    public Bins(SortedFamily marks)
    {
        long numbers = marks.CountBelow(Mark.Missing);
        if (numbers > 0)
            stretches.AddRange(StartsOfNumbers(marks, numbers).Select((start, bin) => new Stretch(start, bin)));
        Count = Ordered = stretches.Count;
        if (numbers == marks.Count)
            return;

        (double Start, long Tests)[] words = [.. CommonWords(marks, numbers)];
        bool hasRare = words.Sum(word => word.Tests) < marks.Count - numbers;
        Count = Ordered + words.Length + (hasRare ? 1 : 0);
        if (hasRare)
            stretches.Add(new(StartOfRare, Count - 1));
        foreach ((int index, (double start, _)) in words.Index())
        {
            stretches.Add(new(start, Ordered + index));
            if (hasRare)
                stretches.Add(new(Mark.Next(start), Count - 1));
        }
    }

    /// <summary>Where the first stretch of the bin of rare words starts. No test has this mark.</summary>
    public static double StartOfRare => Math.BitDecrement(Mark.Missing);

    public int Count { get; }

    /// <summary>How many of the first bins hold numbers.</summary>
    public int Ordered { get; }

    /// <summary>In ascending order. Of several that start at one mark, the last counts.</summary>
    public IReadOnlyList<Stretch> Stretches => stretches;

    /// <summary>
    /// Bins start at quantiles, and equal values share one. A value that fills a whole step gets a bin to itself, so
    /// that a rare value beside it, as in a column of 0 and 1, is not lost.
    /// </summary>
    private static SortedSet<double> StartsOfNumbers(SortedFamily marks, long numbers)
    {
        long steps = Math.Clamp(numbers / TestsInBin, 1, MostOrdered);
        double last = Mark.Start(marks.AtRank(1));
        SortedSet<double> starts = [last];
        for (long step = 1; step < steps; step++)
        {
            double value = Mark.Start(marks.AtRank(numbers * step / steps + 1));
            if (value == last && marks.CountBelow(Mark.Next(value)) is var upTo && upTo < numbers)
                starts.Add(Mark.Start(marks.AtRank(upTo + 1)));
            starts.Add(last = value);
        }
        return starts;
    }

    /// <summary>A word with the least number of tests cannot lie between two ranks that are so far apart.</summary>
    private static IEnumerable<(double Start, long Tests)> CommonWords(SortedFamily marks, long numbers)
    {
        long least = Math.Max(FewestOfWord, marks.Count / MostWords);
        for (long rank = numbers + least, end; rank <= marks.Count; rank = end + least)
        {
            double start = Mark.Start(marks.AtRank(rank));
            end = marks.CountBelow(Mark.Next(start));
            if (end - marks.CountBelow(start) is var tests && tests >= least)
                yield return (start, tests);
        }
    }
}
