using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

/// <summary>Adjusted against raw p-values. A stroke runs between the extremes of each bin of raw ones.</summary>
internal static class AdjustedPlot
{
    public static Html Draw(ColumnView view, int[] methods)
    {
        ColumnProfile profile = view.Data.Profile;
        Stroke[] Strokes(int method) =>
            [
                .. profile
                    .Raw.AscendingWith(profile.AdjustedByRaw[method])
                    .Select(bin => new Stroke(
                        At(bin.Own.Smallest, bin.Other.Smallest),
                        At(bin.Own.Largest, bin.Other.Largest)
                    )),
            ];
        Point[] ends = [.. methods.SelectMany(Strokes).Select(stroke => stroke.From)];
        double[] levels = [.. methods.Select(view.Level).Where(level => !double.IsNaN(level)).Distinct()];

        var chart = new Chart(
            Axis.Significance($"−log₁₀ {view.RawP}", ends.Select(end => end.X)),
            Axis.Significance("−log₁₀ adjusted p", ends.Select(end => end.Y).Concat(levels.Select(Axis.Height)))
        );
        foreach ((int index, int method) in methods.Index())
        {
            // Methods often agree, so each is drawn thinner than the one beneath it.
            int layer = methods.Length - index - (view.Present > ColumnSection.FewPoints ? 1 : 0);
            string style = $"dots {StyleSheet.Colour(method)}";
            chart.Strokes($"{style} layer{layer}{(view.HasOneCutoff ? "" : " faint")}", Strokes(method));
            chart.Legend(style, view.Summary.Methods[method].Method.Title);
        }
        foreach (double level in levels)
        {
            chart.Horizontal("guide", Axis.Height(level));
            chart.Legend(
                "guide",
                view.HasLevelWithinFamilies ? $"level within families: {Numbers.P(level)}" : $"α = {level}"
            );
        }
        return chart.Figure(
            "adjusted",
            "Adjusted against raw p",
            (
                levels switch
                {
                    [] => "No family passes, so no point is a discovery.",
                    _ when view.HasLevelWithinFamilies =>
                        "Points on or above their method's line are discoveries if their family passes.",
                    [_] => "Points on or above the line are discoveries.",
                    _ => "Points on or above their method's line are discoveries.",
                }
            ) + (view.HasOneCutoff ? "" : " A stroke spans the adjusted values of tests with about the same p.")
        );
    }

    private static Point At(double raw, double adjusted) => new(Axis.Height(raw), Axis.Height(adjusted));
}
