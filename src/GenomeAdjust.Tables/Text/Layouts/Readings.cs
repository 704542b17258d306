using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>Lists the ways in which a header may belong to its rows, each with the evidence against it.</summary>
internal sealed class Readings
{
    private readonly SplitSample sample;
    private readonly ReadSettings settings;
    private readonly SampleLine[] rows;
    private readonly SampleLine[] fullRows;
    private readonly TextLayout asWritten;
    private readonly Evidence evidence;

    private Readings(SplitSample sample, TableStart start, ReadSettings settings)
    {
        this.sample = sample;
        this.settings = settings;
        SampleLine header = sample.Lines[start.Line];
        rows = sample.RowsFrom(start.Line + 1);
        fullRows = [.. rows.Where(row => row.Width == sample.Width)];

        // In "# CHR POS P" the first field is no name.
        string[] names = header.Values is ["#", .. var rest] && rest.Length == sample.Width ? rest : header.Values;
        asWritten = new TextLayout(sample.Dialect, names, header.Place, header.Place.End)
        {
            Titles =
                names.Length == sample.Width ? TitlesOver(names, sample.Lines.ElementAtOrDefault(start.Line - 1)) : [],
            Doubts = start.Doubt is { } doubt ? [doubt] : [],
        };
        evidence = new Evidence(names, fullRows, sample.Width, settings);
    }

    private string[] Names => asWritten.Names;

    private int Width => sample.Width;

    public static Reading[] Of(SplitSample sample, ReadSettings settings)
    {
        bool isSplit =
            sample.Width
            >= (sample.Dialect.Separator == Dialect.SingleColumn || settings.Layout.Separator is not null ? 1 : 2);
        if (!isSplit || new HeaderFinder(sample, settings).Find() is not { } start)
            return [];

        // A header in the last line, below lines with digits, is a row that the separator has cut wrongly.
        if (
            start.IsHeader
            && sample.RowsFrom(start.Line + 1) is []
            && sample.RowsFrom(0).SkipLast(1).Any(line => line.Values.Any(value => value.Any(char.IsAsciiDigit)))
        )
            return [];
        return start.IsHeader ? [.. new Readings(sample, start, settings).All()] : [WithoutHeader(sample, start)];
    }

    /// <summary>
    /// A title stands over the first of its columns, as a merged cell does, and holds until the next.
    /// </summary>
    private static string[] TitlesOver(string[] names, SampleLine? above)
    {
        HashSet<string> repeated =
        [
            .. names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key),
        ];
        if (
            repeated.Count == 0
            || above is null
            || above.Width > names.Length
            || above.Values.Count(text => text != "") < 2
        )
            return [];
        string title = "";
        return
        [
            .. names.Select(
                (name, field) =>
                {
                    title = above.Values.ElementAtOrDefault(field) is [_, ..] next ? next : title;
                    return repeated.Contains(name) ? title : "";
                }
            ),
        ];
    }

    private static Reading WithoutHeader(SplitSample sample, TableStart start)
    {
        string[] names =
            sample.Width == 1 ? ["p"] : [.. Enumerable.Range(0, sample.Width).Select(TextLayout.NameOfPlace)];
        var layout = new TextLayout(sample.Dialect, names, null, sample.Lines[start.Line].Place.Start)
        {
            Doubts = start.Doubt is { } doubt ? [doubt] : [],
        };
        return new Reading(layout, Pairing.OneToOne, sample.RowsFrom(start.Line));
    }

    private IEnumerable<Reading> All()
    {
        if (Names.Length == Width)
            return OfFittingHeader();

        // A first row of another width than the rest, or a lone short row, is a ragged file and no convention.
        if (fullRows is [] || rows[0].Width != Width || (Names.Length > Width && fullRows.Length < 2))
            return
            [
                new Reading(asWritten, Pairing.OneToOne, rows)
                {
                    Tested = Fields(evidence.Tested, 0),
                    Objections = ["the rows are ragged"],
                },
            ];
        int emptyFields = Enumerable.Range(0, Width).Reverse().TakeWhile(field => evidence[field].IsEmpty).Count();
        Reading fromTheStart = Names.Length < Width ? WithFieldsLeftOver(emptyFields) : WithNamesLeftOver();
        Reading[] withRowNames =
            Width - Names.Length == 1 || (Width - Names.Length == 2 && emptyFields > 0)
                ? [WithRowNames(Names, evidence)]
                : [];
        return settings.Layout.HasRowNames switch
        {
            true when withRowNames is [var stated] => [stated with { Objections = [] }],
            false => [fromTheStart with { Objections = [] }],
            _ => [.. withRowNames, fromTheStart, .. Broken(emptyFields)],
        };
    }

    /// <summary>A separator at the end of R's short header makes it look whole.</summary>
    private IEnumerable<Reading> OfFittingHeader()
    {
        Reading whole = Judge(asWritten, Pairing.OneToOne, evidence);
        if (
            Names is not [{ Length: > 0 }, .., ""]
            || evidence[Width - 1].IsEmpty
            || settings.Layout.HasRowNames == false
        )
            return [whole];
        Reading shifted = WithRowNames(Names[..^1], new Evidence(Names[..^1], fullRows, Width, settings));
        shifted = shifted with { Layout = shifted.Layout with { HeaderEndsInSeparator = true } };
        return settings.Layout.HasRowNames == true ? [shifted with { Objections = [] }] : [whole, shifted];
    }

    private Reading WithRowNames(string[] names, Evidence ofNames)
    {
        Reading reading = Judge(
            asWritten with
            {
                Names = ["", .. names],
                HasRowNames = true,
                RowsEndInSeparator = Width > names.Length + 1,
            },
            Pairing.RowNames,
            ofNames
        );
        return reading with
        {
            Objections = [.. ofNames[0].IsUnique ? [] : new[] { "the row names repeat" }, .. reading.Objections],
            IsProved = reading.IsProved || (ofNames[0].CountsRows && fullRows.All(row => row.QuotesOnlyText)),
        };
    }

    private Reading WithFieldsLeftOver(int emptyFields)
    {
        bool endsInSeparator = emptyFields > 0 && sample.Dialect.Separator != Dialect.Blanks;
        int unnamed = Width - Names.Length - (endsInSeparator ? 1 : 0);
        string[] added = [.. Enumerable.Range(Names.Length, unnamed).Select(TextLayout.NameOfPlace)];
        TextLayout layout = asWritten with
        {
            Names = [.. Names, .. added],
            UnnamedColumns = unnamed,
            RowsEndInSeparator = endsInSeparator,
        };
        return Judge(
            unnamed == 0
                ? layout
                : Doubting(
                    layout,
                    $"the header has no name for the last fields of the rows. They are called {Wording.List(added)}."
                ),
            Pairing.FromTheStart,
            evidence
        );
    }

    private Reading WithNamesLeftOver()
    {
        TextLayout layout = asWritten with { AbsentColumns = Names.Length - Width };
        return Judge(
            Names[Width..].All(name => name == "")
                ? layout
                : Doubting(
                    layout,
                    $"the rows end before the header does, so {Wording.List(Names[Width..])} will be missing "
                        + "throughout."
                ),
            Pairing.FromTheStart,
            evidence
        );
    }

    private TextLayout Doubting(TextLayout layout, string doubt) =>
        settings.Layout.HasRowNames is not null
            ? layout
            : layout with
            {
                Doubts =
                [
                    .. layout.Doubts,
                    new Warning(Concern.HeaderMisfit, $"{doubt} {Setting.RowNames} no confirms this."),
                ],
            };

    /// <summary>A reading for each field that a column of the job could have, were the header damaged within.</summary>
    private IEnumerable<Reading> Broken(int emptyFields)
    {
        int usedFields = Names.Length < Width ? Math.Max(Names.Length, Width - emptyFields) : Width;
        bool isExplained = Names.Length > Width ? Names[Width..].All(name => name == "") : usedFields == Names.Length;
        if (isExplained || Math.Abs(Width - Names.Length) > Evidence.MostDamage)
            return [];
        return from name in evidence.Tested.Concat(settings.Sought.OtherPlaces(Names)).Take(Evidence.MostDamage)
               from field in evidence.PossibleFields(name, usedFields)
                   // A column of nothing but ones, such as the first chromosome, is no likely p column.
               where !evidence.Tested.Contains(name) || evidence[field].HasFractions
               select new Reading(asWritten, Pairing.Broken, rows) { Others = new() { [Names[name]] = field } };
    }

    private Reading Judge(TextLayout layout, Pairing pairing, Evidence ofNames)
    {
        int firstField = pairing == Pairing.RowNames ? 1 : 0;
        IEnumerable<string> misfits = ofNames
            .Misfits(firstField)
            .Select(name => $"the values do not suit {Wording.Quote(name)}");

        // 0,01 in a comma-separated file is two fields, and p then reads as 0 or 1.
        bool splitsNumbers =
            sample.Dialect.Separator == Dialect.Comma
            && Width > Names.Length
            && ofNames.Tested.Any(name =>
                ofNames[name + firstField] is { HasFractions: false, HasWords: false, IsEmpty: false } field
                && field.Numbers.Any(double.IsFinite)
            );
        return new Reading(layout, pairing, rows)
        {
            Tested = Fields(ofNames.Tested, firstField),
            Others = Fields(settings.Sought.OtherPlaces(Names), firstField),
            Objections =
            [
                .. splitsNumbers ? ["a decimal comma seems to split numbers in two"] : Array.Empty<string>(),
                .. misfits,
            ],
            Support = ofNames.Support(firstField),
            IsProved = pairing != Pairing.OneToOne && ofNames.IsProved(firstField),
        };
    }

    private Dictionary<string, int> Fields(int[] places, int firstField) =>
        places.DistinctBy(place => Names[place]).ToDictionary(place => Names[place], place => place + firstField);
}
