using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>The options that say how a table is read, and which of its values are p-values.</summary>
internal static class ReadingArguments
{
    public static readonly Option PColumns = Option.Repeatable(
        Topic.Common,
        Setting.PColumn.Name,
        "NAME",
        "The column of p-values, or a pattern such as 'pval_*'; each is adjusted by itself. [default: detected]",
        Setting.PColumn.Alias
    );
    public static readonly Option TempFolder = Option.Value(
        Topic.Resources,
        "--temp-dir",
        "DIR",
        "The folder for what does not fit in memory. [default: TMPDIR]"
    );
    private static readonly Option Scale = Option.Value(
        Topic.Reading,
        Setting.Scale.Name,
        "SCALE",
        "p, neglog10, log10, ln or phred; or a statistic: z, z-upper (one-sided) or chisq (1 df). "
            + "[default: detected]",
        choices: StatedScales.Keys
    );
    private static readonly Option Exponent = Option.Value(
        Topic.Reading,
        Setting.Exponent.Name,
        "NAME",
        "The powers of ten, where p is split in two: 3 and -400 for 3e-400."
    );
    public static readonly Option Where = Option.Repeatable(
        Topic.Common,
        "--where",
        "CONDITION",
        "Only rows such as TEST=ADD or 'MAF>=0.01' are tests; the others stay, with missing results."
    );
    private static readonly Option Invalid = Option.Value(
        Topic.Reading,
        "--invalid",
        "error|missing",
        "Whether a value such as 1.2 stops the run or counts as missing. [default: error]"
    );
    private static readonly Option Bounds = Option.Value(
        Topic.Reading,
        Setting.Bounds.Name,
        "error|value",
        "Whether a bound such as <0.001 stops the run or counts as 0.001. [default: error]"
    );
    private static readonly Option Header = Option.Value(
        Topic.Reading,
        Setting.Header.Name,
        "yes|no",
        "Whether a line names the columns. [default: detected]"
    );
    private static readonly Option RowNames = Option.Value(
        Topic.Reading,
        Setting.RowNames.Name,
        "yes|no",
        "Whether the rows start with a field that the header leaves out. [default: detected]"
    );
    private static readonly Option Separator = Option.Value(
        Topic.Reading,
        Setting.Separator.Name,
        "SEPARATOR",
        $"{SeparatorNames}, or a character. [default: detected]",
        choices: LayoutRequest.SeparatorNames
    );
    private static readonly Option Mark = Option.Value(
        Topic.Reading,
        Setting.DecimalMark.Name,
        "point|comma",
        "The decimal mark. [default: detected]"
    );
    private static readonly Option Skip = Option.Value(
        Topic.Reading,
        Setting.SkippedLines.Name,
        "N",
        "Lines at the top that are no part of the table. [default: detected]"
    );
    private static readonly Option Missing = Option.Repeatable(
        Topic.Reading,
        Setting.Missing.Name,
        "TEXT",
        "Another spelling of a missing value, such as -9; repeat it for several."
    );
    private static readonly Option Sheet = Option.Value(
        Topic.Reading,
        Setting.Sheet.Name,
        "NAME",
        "The sheet of a workbook. [default: the only one with p-values]"
    );
    private static readonly Option Encoding = Option.Value(
        Topic.Reading,
        Setting.Encoding.Name,
        "NAME",
        "The code page of text that is not Unicode. [default: windows-1252]"
    );

    private static readonly Option Unsigned = Option.Flag(
        Topic.Resources,
        Setting.Unsigned.Name,
        "Read buckets without credentials, as public ones allow."
    );
    private static readonly Option RequesterPays = Option.Flag(
        Topic.Resources,
        Setting.RequesterPays.Name,
        "Agree to pay for the requests, where a bucket of S3 demands it."
    );
    private static readonly Option BillingProject = Option.Value(
        Topic.Resources,
        Setting.BillingProject.Name,
        "ID",
        "The Google Cloud project that pays for the requests to gs://, where a bucket demands one."
    );

    private static string SeparatorNames => string.Join(", ", LayoutRequest.SeparatorNames);

    public static Option[] Access => [Unsigned, RequesterPays, BillingProject];

    /// <summary>Those that settle what is otherwise detected about a text table or a workbook.</summary>
    public static Option[] Layout => [Separator, Mark, Header, RowNames, Skip, Missing, Sheet, Encoding];

    public static Option[] All =>
        [PColumns, Scale, Exponent, .. RoleArguments.All, Where, Invalid, Bounds, .. Layout, .. Access];

    public static ReadSettings Settings(Arguments given) =>
        new(new SoughtColumns())
        {
            Layout = new LayoutRequest
            {
                Separator = ReadSeparator(given),
                Mark = given.Choice<DecimalMark>(
                    Mark,
                    new()
                    {
                        ["point"] = DecimalMark.Point,
                        ["comma"] = DecimalMark.Comma,
                        ["."] = DecimalMark.Point,
                        [","] = DecimalMark.Comma,
                    }
                ),
                HasHeader = given.YesOrNo(Header),
                HasRowNames = given.YesOrNo(RowNames),
                SkippedLines = (int?)given.Whole(Skip, 0, int.MaxValue),
                Sheet = given.Text(Sheet),
            },
            Missing = new MissingValues(given.Texts(Missing)),
            LegacyEncoding = given.Encoding(Encoding),
            Storage = new(
                given.LocalPath(TempFolder) ?? Path.GetTempPath(),
                new(given.Has(Unsigned), given.Has(RequesterPays), ReadBillingProject(given))
            ),
        };

    /// <summary>The values of <c>--scale</c>.</summary>
    public static Dictionary<string, StatedScale> StatedScales =>
        Enum.GetValues<PValueScale>()
            .Select(scale => (Scales.NameOf(scale), new StatedScale(scale, null)))
            .Concat(
                Enum.GetValues<StatisticScale>()
                    .Select(statistic => (statistic.Name(), new StatedScale(null, statistic)))
            )
            .ToDictionary();

    public static PColumnRequest PColumnRequest(Arguments given)
    {
        StatedScale? stated = given.Choice(Scale, StatedScales);
        var request = new PColumnRequest(given.Texts(PColumns), stated?.OfP, given.Text(Exponent))
        {
            Statistic = stated?.Statistic,
            Missing = given.Texts(Missing),
            TakesBounds = TakesBounds(given),
            Stated = RoleArguments.Read(given),
        };
        return request switch
        {
            { Exponent: not null, Names.Count: > 1 } => throw Fault.Usage(
                "--exponent-column goes with a single --p-column."
            ),
            { Exponent: not null, Scale: not (null or PValueScale.P) } or { Exponent: not null, Statistic: not null } =>
                throw Fault.Usage("A mantissa with --exponent-column is on no other --scale."),
            _ => request,
        };
    }

    public static RowFilter[] Filters(Arguments given) =>
        [
            .. RowFilter
                .Parse(given.Texts(Where))
                .Select(filter =>
                    filter is Comparison comparison
                        ? comparison with
                        {
                            TakesBounds = TakesBounds(given) == true,
                        }
                        : filter
                ),
        ];

    public static bool InvalidIsMissing(Arguments given) =>
        given.Choice<bool>(Invalid, new() { ["error"] = false, ["missing"] = true }) ?? false;

    private static bool? TakesBounds(Arguments given) =>
        given.Choice<bool>(Bounds, new() { ["error"] = false, ["value"] = true });

    /// <summary>An old project's ID starts with a domain and a colon.</summary>
    private static string? ReadBillingProject(Arguments given) =>
        given.Text(BillingProject) is var id
        && (
            id is null
            || (id != "" && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.' or ':'))
        )
            ? id
            : throw Fault.Usage($"{Setting.BillingProject} must be a project's ID or number, not {Wording.Quote(id)}.");

    private static byte? ReadSeparator(Arguments given) =>
        given.Text(Separator) is not { } text
            ? null
            : LayoutRequest.SeparatorCalled(text)
                ?? throw Fault.Usage(
                    $"--separator must be {SeparatorNames} or a character that is no part of a number, "
                        + $"not {Wording.Quote(text)}."
                );

    public readonly record struct StatedScale(PValueScale? OfP, StatisticScale? Statistic);
}
