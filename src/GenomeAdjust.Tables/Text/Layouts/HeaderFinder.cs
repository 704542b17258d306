using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>Where a table starts among the sampled lines.</summary>
/// <param name="Line">The header, or the first row of a table that has none.</param>
/// <param name="IsHeader">Which of the two it is.</param>
/// <param name="Doubt">Set where the line could as well be the other.</param>
internal sealed record TableStart(int Line, bool IsHeader, Warning? Doubt = null);

/// <summary>Tells the header from the titles above it and from the rows.</summary>
internal sealed class HeaderFinder(SplitSample sample, ReadSettings settings)
{
    private const int MostTitleLines = 8;
    private readonly List<SampleLine> lines = sample.Lines;
    private readonly int width = sample.Width;

    /// <summary>Null where the lines form no table.</summary>
    public TableStart? Find()
    {
        int first = lines.FindIndex(line => !line.IsComment);
        if (settings.Layout.HasHeader == false)
            return first < 0 ? null : new(first, IsHeader: false);
        if (first >= 0 && IsQuotedUnlikeRows(first))
            return new(first, IsHeader: true);
        int firstRow = FirstRow();
        if ((Named(firstRow) ?? Above(firstRow)) is { } header)
            return new(header, IsHeader: true, settings.Layout.HasHeader is null ? NumbersForNames(header) : null);
        if (first >= 0 && settings.Layout.HasHeader == true)
            return new(first, IsHeader: true);
        return first >= 0 && first == firstRow ? RowOrColumnNumbers(first) : null;
    }

    private static Warning Doubt(string text) => new(Concern.HeaderOrRow, text);

    /// <summary>R's header is one field short.</summary>
    private bool Fits(SampleLine line) => line.Width == width || (line.Width == width - 1 && line != lines[^1]);

    /// <summary>R puts names in quotes even where they are numbers, and the numbers of the rows in none.</summary>
    private bool IsQuotedUnlikeRows(int line) =>
        lines[line].QuotesItsNumbers == true
        && Fits(lines[line])
        && sample.RowsFrom(line + 1) is [{ LooksLikeData: true }, ..] rows
        && rows.Any(row => row.QuotesItsNumbers == false)
        && rows.All(row => row.QuotesItsNumbers != true || row.Values.Any(NumberText.IsMissing));

    /// <summary>
    /// The first row, which may have nothing but missing values where the others have numbers; or -1.
    /// </summary>
    private int FirstRow()
    {
        int first = lines.FindIndex(line => line.IsRow && line.Width == width);
        if (first < 0)
            return lines.FindIndex(line => !line.IsComment && line.Width == width && line.Values.Contains("NA"));
        SampleLine row = lines[first];
        int[] numeric = [.. Enumerable.Range(0, width).Where(field => SampleLine.IsNumber(row.Values[field]))];
        while (
            lines.ElementAtOrDefault(first - 1) is { IsComment: false } above
            && above.Width == width
            && numeric is [_, ..]
            && numeric.All(field => NumberText.IsMissing(above.Values[field]))
        )
            first--;
        return first;
    }

    /// <summary>The likeliest of the lines at the top that name a column which is to be tested.</summary>
    private int? Named(int firstRow)
    {
        List<int> named = [];
        int rowsAbove = 0;
        bool hasWordsAbove = false;
        for (int index = 0; index < lines.Count && rowsAbove <= MostTitleLines; index++)
        {
            SampleLine line = lines[index];
            if (named is [_, ..] && line.IsRow && (line.IsFullRow(width) || index > named[0] + MostTitleLines))
                break;

            // A title may hold a number, and a row may hold the letter P.
            bool isRow = line.IsRow && (hasWordsAbove || named is [_, ..] || rowsAbove > 0);
            bool isPlaced = Fits(line) || (index == firstRow - 1 && line is { Width: > 1, LooksLikeData: false });
            if (!isRow && isPlaced && settings.Sought.Tested(line.Values) is [_, ..])
                named.Add(index);
            rowsAbove += line.IsFullRow(width) ? 1 : 0;
            hasWordsAbove |=
                line is { IsComment: false, LooksLikeData: false } && line.Width == width && line.Values[^1] != "";
        }
        return named
            .OrderBy(index => lines[index].Values.Contains("NA"))
            .ThenBy(index => lines[index].IsComment)
            .ThenBy(index => KnownColumns.Ranked(lines[index].Values) is [])
            .ThenBy(index => !Fits(lines[index]))
            .ThenBy(index => firstRow < 0 ? index : -index)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>The last line of the right width above the rows, or else the line of words right above them.</summary>
    private int? Above(int firstRow)
    {
        if (firstRow == 0)
            return null;
        int fitting = firstRow < 0 ? lines.FindIndex(Fits) : lines.FindLastIndex(firstRow - 1, Fits);
        if (fitting >= 0 && !lines[fitting].IsRow)
            return fitting;
        return
            firstRow > 0
            && lines[firstRow - 1] is { IsComment: false, Width: > 1 } above
            && (Fits(above) || !above.IsRow)
            ? firstRow - 1
            : null;
    }

    private Warning? NumbersForNames(int header) =>
        settings.Sought.Tested(lines[header].Values).Any(place => SampleLine.IsNumber(lines[header].Values[place]))
            ? Doubt(
                "the line that holds the column's name, a number, is taken for the header. "
                    + $"If it is a row, give {Setting.Header} no."
            )
            : null;

    /// <summary>pandas writes 0, 1, 2 over columns that have no names, and nothing over its index.</summary>
    private TableStart RowOrColumnNumbers(int first)
    {
        string[] values = lines[first].Values;
        int lead = SampleLine.IsNumber(values[0]) ? 0 : 1;
        string[] numbers = values[lead..];
        int from = numbers is ["1", ..] ? 1 : 0;
        SampleLine[] rows = [.. sample.RowsFrom(first + 1).Where(row => row.Width == width)];
        if (numbers is [] || !numbers.Select((text, place) => text == $"{from + place}").All(counts => counts))
            return new(first, IsHeader: false);

        int unlike = Enumerable
            .Range(lead, numbers.Length)
            .Select(field => new FieldProfile([.. rows.Select(row => row.Values[field])], settings.Missing))
            .Count(below => below.HasFractions || below.HasWords);
        bool hasIndex = values is ["", "0", ..] && rows.All(row => row.Values[0].Length > 0);
        string shown = Wording.Quote(string.Join(' ', values).Trim());
        if (hasIndex || (numbers.Length >= 3 && unlike >= (from == 0 ? 1 : numbers.Length)))
            return new(
                first,
                IsHeader: true,
                Doubt($"the line {shown} is taken for the header. If it is a row, give {Setting.Header} no.")
            );
        bool mayBeHeader = unlike > 0 && (numbers.Length > 1 || (from == 0 && lead == 0));
        return new(
            first,
            IsHeader: false,
            mayBeHeader
                ? Doubt(
                    $"the first line, {shown}, is taken for a row. If it numbers the columns, as pandas does, give "
                        + $"{Setting.Header} yes; {Setting.Header} no confirms the row."
                )
                : null
        );
    }
}
