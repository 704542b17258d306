using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Results;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

/// <summary>Discoveries against alpha.</summary>
internal static class DiscoveriesPlot
{
    public static Html Draw(ColumnView view, int[] methods)
    {
        MethodSummary[] summaries = view.Summary.Methods;
        double alpha = view.Options.Alpha;
        Axis levels = Axis.Linear("α", Math.Min(1, 4 * alpha));
        double lastLevel = levels.Ticks[^1].Value;
        Point Found(int method) => new(alpha, summaries[method].Discoveries);
        Dictionary<int, Point[]> curves = methods
            .Where(method =>
                !view.HasLevelWithinFamilies && !summaries[method].Method.Needs.HasFlag(OptionalFacts.FirstStage)
            )
            .ToDictionary(method => method, method => Curve(view.Data.Profile.Adjusted[method], lastLevel));

        double most = curves.Values.Select(curve => curve[^1]).Concat(methods.Select(Found)).Max(point => point.Y);
        var chart = new Chart(levels, Axis.Counts("discoveries", most));
        chart.Vertical("guide", alpha);
        foreach (int method in methods)
        {
            string colour = StyleSheet.Colour(method);
            string style = $"{colour} dash{method % 3}";
            if (curves.TryGetValue(method, out Point[]? curve))
                chart.Line(style, curve);
            chart.Dots($"large {colour}", [Found(method)]);
            chart.Legend(curve is null ? $"dots {colour}" : style, summaries[method].Method.Title);
        }
        chart.Legend("guide", $"α = {alpha}");
        return chart.Figure(
            "discoveries",
            "Discoveries against α",
            view.HasLevelWithinFamilies
                ? "How many tests are significant at both levels. That is decided at one α, so there is no curve."
                : "How many adjusted p-values are at most α."
                    + (curves.Count < methods.Length ? " A two-stage method holds at one α, so it has no curve." : "")
        );
    }

    /// <summary>The count is exact just before each bin and at its end.</summary>
    private static Point[] Curve(Distribution adjusted, double lastLevel)
    {
        List<Point> points = [new(0, 0)];
        foreach (Bin bin in adjusted.Ascending.TakeWhile(bin => bin.Smallest <= lastLevel))
        {
            double before = points[^1].Y;
            points.Add(new(Key.ToP(bin.Smallest), before));
            points.Add(new(Key.ToP(bin.Largest), before + bin.Count));
        }
        return [.. points, new(lastLevel, points[^1].Y)];
    }
}
