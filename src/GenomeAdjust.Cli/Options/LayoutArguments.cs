using System.CommandLine;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Text.Layouts;
using GenomeAdjust.Tables.Values;
using static GenomeAdjust.Cli.Options.Declare;

namespace GenomeAdjust.Cli.Options;

/// <summary>The options that settle what is otherwise detected about a text table or a workbook.</summary>
internal static class LayoutArguments
{
    private static readonly Option<string> Header = Value(
        "--header",
        "yes|no",
        "Whether a line names the columns. [default: detected]"
    );
    private static readonly Option<string> RowNames = Value(
        "--row-names",
        "yes|no",
        "Whether the rows start with a field that the header leaves out. [default: detected]"
    );
    private static readonly Option<string> Separator = Value(
        "--separator",
        "SEPARATOR",
        $"{string.Join(", ", Dialect.Named.Keys)}, or a character. [default: detected]"
    );
    private static readonly Option<string> Mark = Value(
        "--decimal",
        "point|comma",
        "The decimal mark. [default: detected]"
    );
    private static readonly Option<string> Skip = Value(
        "--skip",
        "N",
        "Lines at the top that are no part of the table. [default: detected]"
    );
    private static readonly Option<string[]> Missing = Repeatable(
        "--missing",
        "TEXT",
        "Another spelling of a missing value, such as -9; repeat it for several."
    );
    private static readonly Option<string> Sheet = Value(
        "--sheet",
        "NAME",
        "The sheet of a workbook. [default: the only one with p-values]"
    );
    private static readonly Option<string> Encoding = Value(
        "--encoding",
        "NAME",
        "The code page of text that is not Unicode. [default: windows-1252]"
    );

    public static Option[] All => [Separator, Mark, Header, RowNames, Skip, Missing, Sheet, Encoding];

    public static ReadSettings Read(ParseResult parsed) =>
        new(new SoughtColumns())
        {
            Layout = new LayoutRequest
            {
                Separator = ReadSeparator(parsed),
                Mark = parsed.Choice(
                    Mark,
                    ("point", DecimalMark.Point),
                    ("comma", DecimalMark.Comma),
                    (".", DecimalMark.Point),
                    (",", DecimalMark.Comma)
                ),
                HasHeader = parsed.Choice(Header, ("yes", true), ("no", false)),
                HasRowNames = parsed.Choice(RowNames, ("yes", true), ("no", false)),
                SkippedLines = (int?)parsed.Whole(Skip, 0, int.MaxValue),
                Sheet = parsed.Text(Sheet),
            },
            Missing = new MissingValues(ReadMissing(parsed)),
            LegacyEncoding = parsed.Encoding(Encoding),
            TempFolder = JobArguments.ReadTempFolder(parsed),
        };

    public static string[] ReadMissing(ParseResult parsed) => parsed.GetValue(Missing) ?? [];

    private static byte? ReadSeparator(ParseResult parsed) =>
        parsed.Text(Separator)?.ToLowerInvariant() switch
        {
            null => null,
            @"\t" => Dialect.Tab,
            "blank" or "space" or "spaces" or "whitespace" => Dialect.Blanks,
            var name when Dialect.Named.TryGetValue(name, out byte separator) => separator,
            [var one and ('\t' or (>= ' ' and <= '~' and not ('"' or '.' or '-' or '+')))]
                when !char.IsLetterOrDigit(one) => (byte)one,
            var other => throw JobException.Usage(
                $"--separator must be {string.Join(", ", Dialect.Named.Keys)} or a character that is no part of a "
                    + $"number, not {Wording.Quote(other)}."
            ),
        };
}
