using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>Tells the decimal commas of a table from those that separate fields or join lists.</summary>
internal static class DecimalCommas
{
    /// <summary>
    /// Whether every comma of a table lies inside a number, as in a list of 0,05 under a single name.
    /// </summary>
    public static bool ExplainAllCommas(SplitSample byCommas, Reading reading)
    {
        string[] withComma =
        [
            .. byCommas
                .Lines.Where(line => line.Place == reading.Layout.Header)
                .Concat(reading.Rows)
                .SelectMany(line => string.Join(',', line.Values).Split(' '))
                .Where(word => word.Contains(',', StringComparison.Ordinal)),
        ];
        return withComma is [_, ..] && withComma.All(word => word[0] != ',' && SampleLine.IsNumber(word));
    }

    /// <summary>The layout of a reading, with its decimal mark.</summary>
    public static TextLayout Settle(Reading reading, ReadSettings settings)
    {
        if ((settings.Layout.Mark ?? Mark(reading, settings)) == DecimalMark.Point)
            return reading.Layout;
        return reading.Layout with
        {
            Dialect = reading.Layout.Dialect with { DecimalComma = true },
            ListColumns =
            [
                .. Enumerable.Range(0, reading.Layout.Names.Length).Where(field => reading.Values(field).Any(IsList)),
            ],
        };
    }

    private static bool IsList(string value) =>
        value.Contains(',', StringComparison.Ordinal) && NumberText.ParseLeniently(value) is null;

    /// <summary>
    /// The tested columns decide. Where they have no mark, as in 1e-9, the columns that are named like numbers do. Any
    /// other column may hold lists such as 10,11, so it counts only beside semicolons, which go with decimal commas.
    /// </summary>
    private static DecimalMark Mark(Reading reading, ReadSettings settings)
    {
        string[] names = reading.Layout.Names;
        IEnumerable<int> all = Enumerable.Range(0, Math.Min(names.Length, 200));
        return Vote(reading, settings.Sought.Tested(names), _ => true)
            ?? Vote(reading, all.Where(field => IsNamedLikeFraction(names[field])), _ => true)
            ?? Vote(reading, reading.Layout.Dialect.Separator == Dialect.Semicolon ? all : [], HasNoThousands)
            ?? DecimalMark.Point;
    }

    private static bool IsNamedLikeFraction(string name) =>
        new ColumnName(name)
            is
        {
            Test: "",
            Role: not (Role.Unknown or Role.Identifier or Role.Chromosome or Role.Position or Role.Count)
        };

    /// <summary>1,234 and 1.234 may each have a thousands separator.</summary>
    private static bool HasNoThousands(string value) =>
        value.Length - value.IndexOfAny([',', '.']) != 4 || value.TrimStart('-')[0] == '0';

    private static DecimalMark? Vote(Reading reading, IEnumerable<int> fields, Func<string, bool> counts)
    {
        string[] numbers =
        [
            .. fields.SelectMany(reading.Values).Where(value => SampleLine.IsNumber(value) && counts(value)),
        ];
        int commas = numbers.Count(number => number.Contains(',', StringComparison.Ordinal));
        int points = numbers.Count(number => number.Contains('.', StringComparison.Ordinal));
        return commas > points ? DecimalMark.Comma
            : points > 0 ? DecimalMark.Point
            : null;
    }
}
