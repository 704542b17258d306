using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>The lines below a table that are no part of it: notes, totals and thresholds.</summary>
/// <param name="Start">Where the first of them starts, within the end of the text that was searched.</param>
/// <param name="Doubt">Null where they all start as notes do.</param>
internal sealed record Footer(int Start, Warning? Doubt)
{
    private const int MostLines = 20;
    private const int FewestToCompare = 10;

    /// <summary>A label that has no other words than these sums up the rows above it.</summary>
    private static readonly string[] Summing = (
        "total totals sum mean average median min max minimum maximum count number n tests threshold cutoff cut off "
        + "level alpha significance significant bonferroni fdr corrected genome wide p grand of the for"
    ).Split(' ');

    private static readonly string[] NoteStarts =
    [
        "*",
        "†",
        "‡",
        "§",
        "Note",
        "Abbreviation",
        "Source",
        "Legend",
        "Signif.",
    ];

    /// <summary>Null where the table has none.</summary>
    /// <param name="end">Whole lines from the end of the text.</param>
    /// <param name="endsInLineEnd">False where the last line may have been cut short.</param>
    /// <param name="layout">That of the table.</param>
    /// <param name="settings">How its fields are read.</param>
    public static Footer? Find(ReadOnlySpan<byte> end, bool endsInLineEnd, TextLayout layout, ReadSettings settings)
    {
        List<SampleLine> lines = new SplitSample(end, 0, layout.Dialect, settings).Lines.FindAll(line =>
            !line.IsComment
        );
        int[] gaps = [.. Gaps(end.ToArray(), lines)];
        for (int first = Math.Max(1, lines.Count - MostLines); first < lines.Count; first++)
        {
            SampleLine[] rows = [.. lines[..first].Where(line => line.Width == layout.Fields)];
            bool isApart = gaps.FirstOrDefault() == first;
            bool IsNoRow(SampleLine line) =>
                line.Width < layout.Fields
                || (layout.Dialect.Separator == Dialect.Blanks && !line.IsFullRow(layout.Fields))
                    ? IsNote(line) || (isApart && IsProse(line) && (endsInLineEnd || line != lines[^1] || !line.IsRow))
                    : line.Width == layout.Fields && IsOdd(line, rows, isApart);
            if (rows is [] || !lines[first..].TrueForAll(IsNoRow))
                continue;

            // A note that has the table's width is a row of missing values. It is no test, and no output loses it.
            SampleLine[] inTheWay =
            [
                .. lines[first..]
                    .Where(line => line.Width != layout.Fields || Filled(line) > 1 || SampleLine.IsNumber(Label(line))),
            ];
            return inTheWay is [] ? null : new(lines[first].Place.Start, DoubtOf(inTheWay));
        }
        return null;
    }

    /// <summary>The lines that have an empty one before them.</summary>
    private static IEnumerable<int> Gaps(byte[] text, List<SampleLine> lines) =>
        Enumerable
            .Range(1, Math.Max(0, lines.Count - 1))
            .Where(line =>
                text.AsSpan(lines[line - 1].Place.End..lines[line].Place.Start) is var between
                && Math.Max(between.Count((byte)'\n'), between.Count((byte)'\r')) > 1
            );

    private static int Filled(SampleLine line) => line.Values.Count(text => text != "");

    private static string Label(SampleLine line) => line.Values.FirstOrDefault(text => text != "", "");

    private static bool HasDigit(SampleLine line) => Label(line).Any(char.IsDigit);

    private static bool HasBlank(SampleLine line) => Label(line).Trim().Contains(' ');

    private static bool IsProse(SampleLine line) =>
        Label(line).Any(char.IsLetter) && line.Values.Count(SampleLine.IsNumber) * 2 <= line.Width;

    private static bool IsNote(SampleLine line) =>
        NoteStarts.Any(start => Label(line).StartsWith(start, StringComparison.Ordinal))
        && string.Join(' ', line.Values).Count(c => c == ' ') >= 2;

    /// <summary>
    /// A line of the table's width may be a test, so two things must speak against that: an empty line above it, a
    /// label that sums up, one that is not formed like the others, or empty cells where no row has any.
    /// </summary>
    private static bool IsOdd(SampleLine line, SampleLine[] rows, bool isApart)
    {
        bool Sums(SampleLine some) => new ColumnName(Label(some)).Words is [_, ..] words && words.All(Summing.Contains);
        bool isSparse = line
            .Values.Index()
            .Any(cell => cell.Item == "" && rows.All(row => row.Values[cell.Index] != ""));
        bool sums = Sums(line) && Label(line).Length > 3 && !rows.Any(Sums);
        bool isUnlike =
            rows.Length >= FewestToCompare
            && ((!HasDigit(line) && rows.All(HasDigit)) || (HasBlank(line) && !rows.Any(HasBlank)));
        return (sums && (isApart || isSparse || isUnlike)) || (isSparse && (isApart || IsNote(line)));
    }

    private static Warning? DoubtOf(SampleLine[] lines) =>
        Array.Find(lines, line => !IsNote(line)) is { } unsure
            ? new(
                Concern.Footer,
                $"the line {Wording.Quote(string.Join(' ', unsure.Values.Where(text => text != "")))} is taken "
                    + "for a footer, "
                    + "and no test. If it is a row, move it up among the others."
            )
            : null;
}
