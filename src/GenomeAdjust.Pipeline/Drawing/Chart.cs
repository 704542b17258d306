using System.Text;
using static GenomeAdjust.Pipeline.Drawing.Html;

namespace GenomeAdjust.Pipeline.Drawing;

internal readonly record struct Point(double X, double Y);

internal readonly record struct Stroke(Point From, Point To);

/// <summary>
/// A plot in SVG. The marks lie on a square grid that stretches with the page, while text and strokes keep their size.
/// A mark's style is a list of classes in the style sheet.
/// </summary>
internal sealed class Chart(Axis x, Axis y)
{
    public const int DotColumns = Grid / CellWidth;
    private const int Grid = 1000;

    /// <summary>A cell of this size is smaller than a dot, which therefore hides the others in it.</summary>
    private const int CellWidth = 2;
    private const int CellHeight = 6;

    private const int MostNarrowLabels = 3;

    private readonly List<Html> marks = [];
    private readonly List<Html> legend = [];
    private readonly List<Html> labels = [];
    private readonly List<Label> labelled = [];

    /// <summary>Dots that touch from above merge into one stroke, whose ends are exact.</summary>
    public void Dots(string style, IEnumerable<Point> points)
    {
        List<int> cells = [];
        foreach (Point point in points)
        {
            int cell = X(point.X) / CellWidth * (Grid + 1) + Y(point.Y);
            if (cells is [] || cells[^1] != cell)
                cells.Add(cell);
        }
        cells.Sort();
        var path = new StringBuilder();
        for (int first = 0, last; first < cells.Count; first = last + 1)
        {
            (int column, int top) = Math.DivRem(cells[first], Grid + 1);
            bool Touches(int next) => cells[next] / (Grid + 1) == column && cells[next] - cells[next - 1] <= CellHeight;
            last = first;
            while (last + 1 < cells.Count && Touches(last + 1))
                last++;
            path.Append((string)$"M{column * CellWidth} {top}v{cells[last] - cells[first]}");
        }
        Path($"dots {style}", path.ToString());
    }

    public void Strokes(string style, IEnumerable<Stroke> strokes) =>
        Path(style, string.Concat(strokes.Select(stroke => $"M{At(stroke.From)} {At(stroke.To)}").Distinct()));

    public void Line(string style, IEnumerable<Point> points) => Path(style, Through(points));

    public void Areas(string style, params IEnumerable<IEnumerable<Point>> outlines) =>
        Path(style, string.Concat(outlines.Select(outline => Through(outline) + "z")));

    public void Horizontal(string style, double value) => Path(style, $"M0 {Y(value)}H{Grid}");

    public void Vertical(string style, double value) => Path(style, $"M{X(value)} 0V{Grid}");

    /// <summary>
    /// Writes above a point, unless that would cover an earlier label. A narrow screen has room for fewer.
    /// </summary>
    public void Name(Point point, string text)
    {
        var label = new Label(X(point.X), Y(point.Y), text.Length, IsMinor: false);
        if (labelled.Any(earlier => earlier.Covers(label, Label.WideLetter)))
            return;
        bool isMinor =
            labelled.Count(earlier => !earlier.IsMinor) == MostNarrowLabels
            || labelled.Any(earlier => !earlier.IsMinor && earlier.Covers(label, Label.NarrowLetter));
        labelled.Add(label with { IsMinor = isMinor });
        string anchor = label.Lead switch
        {
            0 => " start",
            1 => " end",
            _ => "",
        };
        labels.Add(
            Tag(
                $"text class='name{anchor}{(isMinor ? " minor" : "")}' x='{Percent(label.X)}' y='{Percent(label.Y)}' "
                    + "dy='-7'",
                text
            )
        );
    }

    public void Legend(string style, string text) =>
        legend.Add(Tag("li", Tag("svg viewBox='0 0 22 10'", Tag($"path class='{style}' d='M2 5H20'")), text));

    public Html Figure(string style, string title, string caption)
    {
        Html grid = Tag($"path class='grid' d='{string.Concat(y.Ticks.Select(tick => $"M0 {Y(tick.Value)}H{Grid}"))}'");
        Html frame = Tag($"path class='frame' d='M0 0V{Grid}H{Grid}'");
        return Tag(
            $"figure class='{style}'",
            Join(
                Tag("h3", title),
                Tag(
                    "div class='plot'",
                    Tag(
                        "svg role='img'",
                        Join([
                            Tag("title", title),
                            Tag(
                                $"svg viewBox='0 0 {Grid} {Grid}' preserveAspectRatio='none'",
                                Join([grid, frame, .. marks])
                            ),
                            .. labels,
                            .. x.Ticks.Select(tick =>
                                Tag(
                                    $"text class='x{(tick.IsMinor ? " minor" : "")}' x='{Percent(X(tick.Value))}' "
                                        + "y='100%' dy='18'",
                                    tick.Text
                                )
                            ),
                            .. y.Ticks.Select(tick =>
                                Tag($"text class='y' x='-7' y='{Percent(Y(tick.Value))}' dy='4'", tick.Text)
                            ),
                            Tag("text class='title' x='50%' y='100%' dy='38'", x.Title),
                            Tag("svg y='50%'", Tag("text class='title' transform='rotate(-90)' y='-48'", y.Title)),
                        ])
                    )
                ),
                Tag("ul class='legend'", legend),
                Tag("figcaption", caption)
            )
        );
    }

    private static string Percent(int units) => $"{units * 100.0 / Grid}%";

    private static int Units(double share) => (int)Math.Round(Grid * Math.Clamp(share, 0, 1));

    private int X(double value) => Units(x.Share(value));

    private int Y(double value) => Grid - Units(y.Share(value));

    private string At(Point point) => $"{X(point.X)} {Y(point.Y)}";

    private string Through(IEnumerable<Point> points) => "M" + string.Join(' ', points.Select(At).Distinct());

    private void Path(string style, string path) => marks.Add(Tag($"path class='{style}' d='{path}'"));

    private readonly record struct Label(int X, int Y, int Letters, bool IsMinor)
    {
        /// <summary>
        /// The width of a letter on the grid, on the narrowest screen that shows all labels, and on a phone.
        /// </summary>
        public const int WideLetter = 10;
        public const int NarrowLetter = 24;

        private const int Height = 55;

        /// <summary>The share of the text that lies left of its point. Near an edge, it runs inwards.</summary>
        public double Lead =>
            X < Grid / 10 ? 0
            : X > Grid - Grid / 6 ? 1
            : 0.5;

        public bool Covers(Label other, int letter) =>
            Math.Abs(Y - other.Y) < Height
            && Math.Abs(Middle(letter) - other.Middle(letter)) < (Letters + other.Letters + 2) * letter / 2.0;

        private double Middle(int letter) => X + (0.5 - Lead) * Letters * letter;
    }
}
