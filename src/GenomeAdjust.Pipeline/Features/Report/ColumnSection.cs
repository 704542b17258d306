using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Plots;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables.Messages;
using static GenomeAdjust.Pipeline.Drawing.Html;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The part of the page about one p column.</summary>
internal static class ColumnSection
{
    /// <summary>Up to this many p-values are drawn as large dots.</summary>
    public const int FewPoints = 50;

    public static Html Draw(ColumnView view) =>
        Tag(
            "section",
            Join([
                Tag("h2", $"Column {Clip(view.Summary.Source.Name)}"),
                Tag(
                    "dl class='figures'",
                    Figures(view).Select(figure => Tag("div", Tag("dt", figure.Name), Tag("dd", figure.Value)))
                ),
                .. view.Present == 0
                    ? [Tag("p", "The column holds no p-values, so there is nothing to plot.")]
                    : Results(view),
            ])
        );

    private static Html[] Results(ColumnView view) =>
        [
            Methods(view),
            WhyNoManhattan(view),
            Tag(
                "div class='plots'",
                Join([
                    Manhattan.Draw(view),
                    VolcanoPlot.Draw(view),
                    Join(view.Notes.Select(note => note.Plot?.Invoke()).OfType<Html>()),
                    Histogram.Draw(view),
                    QuantilePlot.Draw(view),
                    .. Enumerable
                        .Range(0, view.Summary.Methods.Length)
                        .Chunk(StyleSheet.Colours)
                        .Select(methods => Join(AdjustedPlot.Draw(view, methods), DiscoveriesPlot.Draw(view, methods))),
                ])
            ),
            HitTable.Draw(view),
            FamilyTables.Draw(view),
            Tag("h3", "For a methods section"),
            Tag("blockquote", MethodsText.For(view)),
        ];

    private static Html WhyNoManhattan(ColumnView view) =>
        view.Data switch
        {
            { Fault: { } fault } => Tag(
                "p class='warnings'",
                $"There is no Manhattan plot, and the top hits have no names. {fault}"
            ),
            { Genome.Placed: > 0 } => Nothing,
            { PlaceColumns: [] } => Tag(
                "p class='note'",
                "There is no Manhattan plot, because no columns were found that give a chromosome and a position, and "
                    + "no ids such as chr1_13550_G_A. --chromosome-column and --position-column name them."
            ),
            var data => Tag(
                "p class='warnings'",
                "There is no Manhattan plot, because no test has a usable place in "
                    + $"{Wording.List(data.PlaceColumns)}. "
                    + "--chromosome-column and --position-column name other columns."
            ),
        };

    private static IEnumerable<(string Name, string Value)> Figures(ColumnView view)
    {
        ColumnSummary column = view.Summary;
        JobOptions options = view.Options;
        yield return (view.Job.Plan.IsPooled ? "tests in the pool" : "tests", $"{column.Tests:N0}");
        foreach ((string, string) figure in view.Notes.SelectMany(note => note.Figures))
            yield return figure;
        if (view.Absent > 0 || view.Job.Plan.IsPooled)
            yield return ("in the input", $"{view.Present:N0}");
        yield return ("missing", $"{column.Missing:N0}");
        if (column.Counted.Invalid > 0)
            yield return ("of these invalid", $"{column.Counted.Invalid:N0}");
        yield return ("zeros", $"{column.Counted.Zeros:N0}");

        string pooled = options.IsGrouped ? "pooled " : "";
        double lambda = (view.Deflation is null ? view.Family : column.Family)?.Lambda ?? double.NaN;
        if (view.Deflation is { } control)
        {
            if (!double.IsNaN(control.StatedLambda ?? lambda))
                yield return (
                    $"λ of {control.Name} ({control.Abbreviation})",
                    Numbers.Fixed(control.StatedLambda ?? lambda, 3)
                );
            yield return ($"{pooled}λ after {control.Abbreviation}", Numbers.Fixed(view.PooledLambda, 2));
        }
        else
        {
            bool isExact = view.HasMedian && !double.IsNaN(lambda);
            string value = isExact ? Numbers.Fixed(lambda, 3) : Numbers.Fixed(view.PooledLambda, 2);
            yield return ($"{pooled}inflation λ", value);
        }

        // The estimate rests on the large p-values, which are the ones that a filter takes out.
        double estimate = options.Pi0 != default && column.Family is { } family ? family.Pi0 : view.PooledPi0;
        double pi0 = options.Pi0.Stated ?? (view.Absent > 0 || !view.HasMeasuredBulk ? double.NaN : estimate);
        yield return (options.Pi0.Stated is null ? $"{pooled}share of nulls π₀" : "π₀ as given", Numbers.Fixed(pi0, 3));
        if (view.Across is { Pi0: > 0 } across && options.Pi0.Stated is null)
            yield return ("π₀ of the families", Numbers.Fixed(across.Pi0, 3));
    }

    private static Html Methods(ColumnView view) =>
        Table(
            "methods",
            [
                "method",
                $"discoveries at α = {view.Options.Alpha}",
                view.HasOneCutoff ? $"cut-off for {view.RawP}" : $"largest rejected {view.P}",
                .. view.Across is { } across ? [$"families passing {across.Method.Title}"] : Array.Empty<string>(),
                "controls the",
            ],
            view.Summary.Results.Select(method =>
                (Html[])
                    [
                        method.Method.Title,
                        Tag("b", $"{method.Discoveries:N0}"),
                        Numbers.P(method.Cutoff),
                        .. view.Across is not null
                            ? [method.Across is { } passed ? $"{passed.PassingGroups:N0} of {passed.Groups:N0}" : ""]
                            : Array.Empty<Html>(),
                        Controls(method, view),
                    ]
            )
        );

    private static string Controls(MethodSummary found, ColumnView view) =>
        !view.IsWhole && view.Options.CountsItsTests ? "(none, if the rows are a selection of the tests)"
        : found.Across is { } across ? $"{across.Method.Controls} of the families that pass"
        : found.Method == Method.LocalFdr ? $"(none: it estimates the {found.Method.Controls})"
        : view.Options.IsGrouped ? $"{found.Method.Controls}, within each family only"
        : found.Method.Controls;
}
