using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

internal static class Histogram
{
    public static Html Draw(ColumnView view)
    {
        const double Width = 1.0 / ColumnProfile.Bars;
        long[] counts = view.Data.Profile.Histogram;
        double uniform = view.Tests * Width;

        // Where most tests were filtered out, the line would dwarf the bars.
        bool showsUniform = uniform <= 2 * counts.Max();
        var chart = new Chart(
            Axis.Linear(view.P, 1),
            Axis.Counts("tests", Math.Max(counts.Max(), showsUniform ? uniform : 0))
        );
        chart.Areas(
            "bars",
            counts.Select(
                (count, bar) =>
                    new Point[]
                    {
                        new(bar * Width, 0),
                        new(bar * Width, count),
                        new((bar + 1) * Width, count),
                        new((bar + 1) * Width, 0),
                    }
            )
        );
        if (showsUniform)
        {
            chart.Horizontal("guide", uniform);
            chart.Legend("guide", "expected if every null is true");
        }
        return chart.Figure(
            "histogram",
            "Histogram of p",
            view.Absent > 0
                ? $"The {view.Absent:N0} tests that are not in the input have no bar."
                : "Sound tests give a flat histogram, with any signal in a peak at the left."
        );
    }
}
