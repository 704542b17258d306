using GenomeAdjust.Pipeline.Drawing;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

internal static class QuantilePlot
{
    public static Html Draw(ColumnView view)
    {
        if (!view.IsWhole)
            return Html.Tag(
                "p class='note'",
                "There is no QQ plot, since the rows seem to be a selection of the tests. --tests gives their number."
            );
        long n = view.Tests;
        double Expected(long rank) => Axis.Height(UniformRanks.Mean(rank, n));
        Point[] points =
        [
            .. Ranks(view.Present, growth: 1.02)
                .Select(rank => new Point(Expected(rank), Axis.Height(view.Data.Profile.Raw.AtRank(rank)))),
        ];
        long[] ranks = [.. Ranks(n, growth: 1.15)];
        Band[] band = [.. ranks.Select(rank => UniformRanks.Interval(rank, n))];
        Point[] upper = [.. ranks.Select((rank, i) => new Point(Expected(rank), Axis.Height(band[i].Low)))];
        Point[] lower = [.. ranks.Select((rank, i) => new Point(Expected(rank), Axis.Height(band[i].High)))];

        var chart = new Chart(
            Axis.Linear("expected −log₁₀ p", Expected(1)),
            Axis.Significance($"−log₁₀ {view.P}", points.Concat(upper).Select(point => point.Y))
        );
        chart.Areas("band", upper.Concat(Enumerable.Reverse(lower)));
        chart.Line("guide", ranks.Select(rank => new Point(Expected(rank), Expected(rank))));
        chart.Dots(view.Present <= ColumnSection.FewPoints ? "colour0 large" : "colour0", points);
        chart.Legend("guide", "expected if every null is true");
        chart.Legend("band", "95% band, for each rank");
        return chart.Figure(
            "qq",
            "QQ plot",
            view.Absent > 0
                ? $"The p-values of the input are taken for the smallest of {n:N0} tests."
                : "The band assumes independent tests. Points that leave it early suggest inflation or widespread "
                    + "signal."
        );
    }

    /// <summary>Every rank at first, then ranks that lie equally far apart on the axis, and the last.</summary>
    private static IEnumerable<long> Ranks(long count, double growth)
    {
        for (long rank = 1; rank < count; rank = Math.Max(rank + 1, (long)(rank * growth)))
            yield return rank;
        yield return count;
    }
}
