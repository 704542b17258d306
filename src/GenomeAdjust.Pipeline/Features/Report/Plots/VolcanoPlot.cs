using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

internal static class VolcanoPlot
{
    public static Html Draw(ColumnView view)
    {
        Volcano volcano = view.Data.Profile.Volcano;
        if (volcano.Count == 0)
            return Html.Nothing;
        Point[] others = Points(volcano.Others);
        Point[] discoveries = Points(volcano.Discoveries);
        Point[] all = [.. others, .. discoveries];
        var chart = new Chart(
            Axis.AroundZero(
                Html.Clip(FoldChanges.ColumnFor(view.Job.Plan, view.Summary.Index)!, 40),
                all.Max(point => Math.Abs(point.X))
            ),
            Axis.Significance($"−log₁₀ {view.P}", all.Select(point => point.Y))
        );
        string size = volcano.Count <= ColumnSection.FewPoints ? " large" : "";
        chart.Vertical("frame", 0);
        chart.Dots("even" + size, others);
        chart.Dots("colour1" + size, discoveries);
        chart.Legend("dots colour1", $"discovery by {view.Summary.Results.First().Method.Title}");
        chart.Legend("dots even", "other test");
        return chart.Figure(
            "volcano",
            "Volcano plot",
            "The size of each change against its evidence."
                + (
                    volcano.Count == view.Present
                        ? ""
                        : " Left out, with no finite fold change: "
                            + $"{Wording.Count(view.Present - volcano.Count, "p-value")}."
                )
        );
    }

    private static Point[] Points(Track track) =>
        [
            .. track.Windows.SelectMany(
                window => window.Keys(),
                (window, key) => new Point(Volcano.ChangeAt(window.PeakPosition), Axis.Height(key))
            ),
        ];
}
