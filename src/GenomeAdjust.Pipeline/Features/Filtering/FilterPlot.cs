using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>The curve on which <c>--filter-by</c> chose its cut-off.</summary>
internal static class FilterPlot
{
    public static Html Draw(ScannedRows rows, string column, FilterChoice[] choices, KeptCurve[] curves)
    {
        if (curves is [])
            return Html.Nothing;
        string covariate = Html.Clip(column, 40);
        Dictionary<int, string> names = rows.Options.IsGrouped
            ? rows.NamesOfFamilies([.. curves.Select(curve => curve.Family)])
            : [];
        var chart = new Chart(
            Axis.Linear($"quantile of {covariate}", 1),
            Axis.Counts("discoveries", curves.Max(curve => curve.Discoveries.Max()))
        );
        foreach ((int index, (int family, double[] quantiles, double[] discoveries)) in curves.Index())
        {
            FilterChoice choice = choices[family];
            string colour = StyleSheet.Colour(index);
            chart.Line(colour, quantiles.Zip(discoveries, (x, y) => new Point(x, y)));
            chart.Dots($"large {colour}", [new(choice.Quantile, choice.Discoveries)]);
            chart.Legend(
                colour,
                (names.TryGetValue(family, out string? name) ? $"{Html.Clip(name)}: " : "")
                    + $"cut-off {choice.Cutoff:G4}"
            );
        }
        return chart.Figure(
            "filter",
            "Independent filtering",
            "The discoveries when the rows below each quantile are left out. A dot marks the first quantile that comes "
                + "within noise of the best."
                + (
                    curves.Length < rows.Families
                        ? $" These are the {curves.Length} families with the most discoveries."
                        : ""
                )
        );
    }
}
