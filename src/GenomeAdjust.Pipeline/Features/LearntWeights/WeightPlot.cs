using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>The weights against the covariate. Each bin is as wide as its share of the tests.</summary>
internal static class WeightPlot
{
    private const int MostTicks = 6;

    public static Html Draw(ScannedRows rows, string covariate, FamilyWeights[] families)
    {
        int[] weighted = [.. Enumerable.Range(0, families.Length).Where(family => families[family].Bins > 1)];
        int[] shown =
        [
            .. weighted
                .OrderByDescending(family => OneOfEachBin(families[family]).Sum(bin => bin.TestsInBin))
                .Take(StyleSheet.Colours),
        ];
        if (shown is [])
            return Html.Nothing;
        Step[][] steps = [.. shown.Select(family => Steps(families[family]))];
        string title = Html.Clip(covariate, 40);
        var chart = new Chart(
            steps is [var only]
                ? new Axis(title, share => share, Ticks(only, MarkScan.WordsOf(rows)))
                : Axis.Linear($"share of the tests, in the order of {title}", 1),
            Axis.Linear("weight", steps.SelectMany(family => family).Max(step => step.Weights.Max()))
        );
        if (steps is [var single])
        {
            chart.Areas("band", [.. Outline(single, Enumerable.Max), .. Outline(single, Enumerable.Min).Reverse()]);
            chart.Legend("band", "range of the folds");
        }
        chart.Horizontal("guide", 1);
        Dictionary<int, string> names = rows.Options.IsGrouped ? rows.NamesOfFamilies(shown) : [];
        foreach ((int index, int family) in shown.Index())
        {
            chart.Line(StyleSheet.Colour(index), Outline(steps[index], Enumerable.Average));
            chart.Legend(StyleSheet.Colour(index), Html.Clip(names.GetValueOrDefault(family, "mean of the folds")));
        }
        return chart.Figure(
            "weights",
            "Learnt weights",
            "A test passes as if its p-value were divided by its weight. Each step is a bin, as wide as its share of "
                + "the tests; words and the missing value follow the numbers."
                + (shown.Length < weighted.Length ? $" These are the {shown.Length} largest families." : "")
        );
    }

    private static IEnumerable<WeightedStretch> OneOfEachBin(FamilyWeights family) =>
        family.Stretches.DistinctBy(stretch => stretch.Bin).OrderBy(stretch => stretch.Bin);

    private static Step[] Steps(FamilyWeights family)
    {
        double tests = OneOfEachBin(family).Sum(bin => bin.TestsInBin);
        List<Step> steps = [];
        foreach (WeightedStretch bin in OneOfEachBin(family))
        {
            double from = steps is [.., var last] ? last.To : 0;
            double[] weights = Array.FindAll([.. bin.Weights], double.IsFinite);
            steps.Add(new(bin.Start, from, from + bin.TestsInBin / tests, weights));
        }
        return [.. steps];
    }

    private static IEnumerable<Point> Outline(Step[] steps, Func<IEnumerable<double>, double> height) =>
        steps.SelectMany(step => new[] { step.From, step.To }, (step, x) => new Point(x, height(step.Weights)));

    /// <summary>A number stands at the start of its bin, and a word in the middle.</summary>
    private static Tick[] Ticks(Step[] steps, Dictionary<double, string> words)
    {
        List<Tick> ticks = [];
        foreach ((double start, double from, double to, _) in steps)
        {
            string? word =
                start == Bins.StartOfRare ? "others"
                : start == Mark.Missing ? "missing"
                : start > Mark.Missing ? Html.Clip(words.GetValueOrDefault(start, ""), 12)
                : null;
            Tick tick = word is null ? new(from, $"{Mark.ToNumber(start):G3}") : new((from + to) / 2, word);
            if (ticks is [] || tick.Value - ticks[^1].Value >= 1.0 / (MostTicks + 1))
                ticks.Add(tick with { IsMinor = ticks.Count % 2 == 1 });
        }
        return [.. ticks];
    }

    private sealed record Step(double Start, double From, double To, double[] Weights);
}
