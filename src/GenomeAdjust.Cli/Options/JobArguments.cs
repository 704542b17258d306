using System.CommandLine;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using static GenomeAdjust.Cli.Options.Declare;

namespace GenomeAdjust.Cli.Options;

/// <summary>
/// The options of <c>adjust</c>. They are also those of <c>submit</c> and the keys of a job file; other commands take
/// some.
/// </summary>
internal static class JobArguments
{
    /// <summary>The value of <c>--genomic-control</c> where none is given.</summary>
    public const string Estimate = "estimate";

    public static readonly Argument<string[]> Inputs = Paths(
        "INPUT",
        "Files, folders or globs in Parquet, text or Excel; - is standard input."
    );
    public static readonly Option<string> Output = Value(
        "--output",
        "OUTPUT",
        "The file to write, - for standard output, or a folder for several inputs.",
        "-o"
    );
    public static readonly Option<string[]> Methods = Repeatable(
        "--method",
        "A,B",
        "The methods; see 'genomeadjust methods'. [default: holm,bh]",
        "-m"
    );
    public static readonly Option<string[]> PColumns = Repeatable(
        "--p-column",
        "NAME",
        "The p column; repeat it for several, each its own family. [default: detected]",
        "-p"
    );
    public static readonly Option<string> Scale = Value(
        "--scale",
        "p|neglog10|log10|ln|phred",
        "How the input holds p. [default: detected]"
    );
    public static readonly Option<string> Exponent = Value(
        "--exponent-column",
        "NAME",
        "The powers of ten, where the p column is a mantissa."
    );
    public static readonly Option<string[]> Where = Repeatable(
        "--where",
        "COLUMN=VALUE",
        "Only these rows are tests; the others stay, with missing results."
    );
    public static readonly Option<string> Invalid = Value(
        "--invalid",
        "error|missing",
        "What a value that is no p-value does. [default: error]"
    );
    public static readonly Option<string> OutputScale = Value(
        "--output-scale",
        "p|neglog10",
        "The scale of the new columns. [default: the input's]"
    );
    public static readonly Option<string> OutputFormat = Value(
        "--output-format",
        "EXTENSION",
        "parquet, csv or tsv, the last two also with .gz or .zst. [default: by the output's name]"
    );
    public static readonly Option<string> Prefix = Value(
        "--prefix",
        "NAME",
        "The stem of the new columns' names. [default: the p column's]"
    );
    public static readonly Option<string> Alpha = Value(
        "--alpha",
        "A",
        "The level at which discoveries are counted. [default: 0.05]"
    );
    public static readonly Option<bool> Reject = Flag(
        "--reject",
        "Add a boolean column for each method: adjusted p <= alpha."
    );
    public static readonly Option<string[]> By = Repeatable(
        "--by",
        "A,B",
        "One family for each group of these columns or partition keys."
    );
    public static readonly Option<bool> PerFile = Flag(
        "--per-file",
        "One family for each file. Otherwise all inputs are one family."
    );
    public static readonly Option<string> Across = Value(
        "--across",
        "METHOD",
        "Then correct across the groups' smallest adjusted values."
    );
    public static readonly Option<string> Groups = Value(
        "--groups",
        "G",
        "For --across: the number of groups tested, where whole groups were filtered out."
    );
    public static readonly Option<string> ChromosomeColumn = Value(
        "--chromosome-column",
        "NAME",
        "The chromosome, for plots. [default: detected]"
    );
    public static readonly Option<string> PositionColumn = Value(
        "--position-column",
        "NAME",
        "The position, or ids such as chr1_13550_G_A. [default: detected]"
    );
    public static readonly Option<string> Tests = Value(
        "--tests",
        "N",
        "Each family's true size, where rows were filtered out."
    );
    public static readonly Option<string> TestsColumn = Value(
        "--tests-column",
        "NAME",
        "The column that holds each family's true size."
    );
    public static readonly Option<string> Weights = Value(
        "--weights",
        "COLUMN",
        "Prior weights, for bonferroni, holm, bh and by."
    );
    public static readonly Option<string> Pi0 = Value(
        "--pi0",
        "X",
        "The share of true nulls for qvalue. [default: estimated]"
    );
    public static readonly Option<string> GenomicControl = Value(
        "--genomic-control",
        "[LAMBDA]",
        "Divide the chi-squares by lambda first. [default: estimated]"
    );
    public static readonly Option<string> Permutations = Value(
        "--permutations",
        "FILE",
        "Permuted p-values, for westfall-young."
    );
    public static readonly Option<string> Sets = Value(
        "--sets",
        "COLUMN",
        "Bound the true discoveries in each set of rows, such as a locus."
    );
    public static readonly Option<string> Threads = Value(
        "--threads",
        "N",
        "[default: the least that Slurm, the cgroup and the machine allow]"
    );
    public static readonly Option<string> Memory = Value(
        "--memory",
        "4G",
        "The limit on resident memory; past it the job spills. [default: as for threads]"
    );
    public static readonly Option<string> TempFolder = Value("--temp-dir", "DIR", "Where to spill. [default: TMPDIR]");
    public static readonly Option<string> Summary = Value(
        "--summary",
        "F.json",
        "Write the counts, cut-offs, options and times."
    );
    public static readonly Option<string> GroupSummary = Value(
        "--group-summary",
        "FILE",
        "Write a row for each family."
    );
    public static readonly Option<string> SetSummary = Value(
        "--set-summary",
        "FILE",
        "Write the table of --sets here. [default: NAME.sets.tsv for -o NAME.parquet]"
    );
    public static readonly Option<string> Hits = Value(
        "--hits",
        "FILE",
        "Write the rows that any method rejects, most significant first."
    );
    public static readonly Option<string> Report = Value(
        "--report",
        "F.html",
        "Write a page with plots and the top hits."
    );
    public static readonly Option<string> MultiQc = Value(
        "--multiqc",
        "NAME_mqc.json",
        "Write the headline numbers for MultiQC."
    );

    /// <summary>Those that say how p-values are read.</summary>
    public static Option[] Reading => [PColumns, Scale, Exponent, Where, Invalid, .. LayoutArguments.All];

    public static Option[] All =>
        [
            Output,
            Methods,
            .. Reading,
            OutputScale,
            OutputFormat,
            Prefix,
            Alpha,
            Reject,
            By,
            PerFile,
            Across,
            Groups,
            Tests,
            TestsColumn,
            Weights,
            Pi0,
            GenomicControl,
            Permutations,
            Sets,
            Threads,
            Memory,
            TempFolder,
            Summary,
            GroupSummary,
            SetSummary,
            Hits,
            Report,
            ChromosomeColumn,
            PositionColumn,
            MultiQc,
        ];

    public static JobOptions Read(ParseResult parsed) =>
        Read(parsed, parsed.Paths(Inputs), parsed.Required(Output), "holm", "bh");

    public static JobOptions Read(ParseResult parsed, string[] inputs, string output, params string[] defaultMethods) =>
        new(
            inputs,
            output,
            [
                .. (parsed.List(Methods) is [_, ..] names ? names : defaultMethods)
                    .Select(name => Values.ToMethod(name))
                    .DistinctBy(method => method.Suffix),
            ]
        )
        {
            PColumns = new PColumnRequest(
                parsed.GetValue(PColumns) ?? [],
                ReadScale(parsed, Scale, Enum.GetValues<PValueScale>()),
                parsed.Text(Exponent)
            )
            {
                Missing = LayoutArguments.ReadMissing(parsed),
            },
            Reading = LayoutArguments.Read(parsed),
            ChromosomeColumn = parsed.Text(ChromosomeColumn),
            PositionColumn = parsed.Text(PositionColumn),
            Groups = parsed.Whole(Groups, 1, 1L << 53),
            Where =
            [
                .. (parsed.GetValue(Where) ?? [])
                    .Select(ReadFilter)
                    .GroupBy(filter => filter[0], filter => filter[1])
                    .Select(column => new RowFilter(column.Key, [.. column])),
            ],
            InvalidIsMissing = parsed.Choice(Invalid, ("error", false), ("missing", true)) ?? false,
            OutputScale = ReadScale(parsed, OutputScale, [PValueScale.P, PValueScale.NegativeLog10]),
            OutputFormat = ReadFormat(parsed),
            Prefix = parsed.Text(Prefix),
            Alpha = ReadAlpha(parsed),
            Reject = parsed.GetValue(Reject),
            By = parsed.List(By),
            PerFile = parsed.GetValue(PerFile),
            Across = parsed.Text(Across) is { } across ? Values.ToMethod(across) : null,
            Tests = parsed.Whole(Tests, 1, 1L << 53),
            TestsColumn = parsed.Text(TestsColumn),
            Weights = parsed.Text(Weights),
            Pi0 = parsed.Number(Pi0, share => share is > 0 and <= 1, "above 0 and at most 1"),
            GenomicControl = parsed.Text(GenomicControl) is not null,
            Lambda =
                parsed.Text(GenomicControl) == Estimate
                    ? null
                    : parsed.Number(GenomicControl, lambda => lambda is > 0 and < 1e6, "a positive number"),
            Permutations = parsed.Text(Permutations),
            Sets = parsed.Text(Sets),
            Threads = ReadThreads(parsed),
            Memory = parsed.Bytes(Memory),
            TempFolder = ReadTempFolder(parsed),
            Summary = parsed.Text(Summary),
            GroupSummary = parsed.Text(GroupSummary),
            SetSummary = parsed.Text(SetSummary),
            Hits = parsed.Text(Hits),
            Report = parsed.Text(Report),
            MultiQc = parsed.Text(MultiQc),
            AsGiven = AsGiven(parsed, inputs),
        };

    public static double ReadAlpha(ParseResult parsed) =>
        parsed.Number(Alpha, level => level is >= 1e-300 and < 1, "between 0 and 1") ?? 0.05;

    public static string ReadTempFolder(ParseResult parsed) => parsed.Text(TempFolder) ?? Path.GetTempPath();

    public static int? ReadThreads(ParseResult parsed) => (int?)parsed.Whole(Threads, 1, 4096);

    public static string? ReadFormat(ParseResult parsed) =>
        parsed.Text(OutputFormat)?.TrimStart('.') is not { } extension ? null
        : Tables.OutputFormat.Of($"output.{extension}") != default ? extension
        : throw JobException.Usage(
            "--output-format must be parquet, csv or tsv, the last two also with .gz or .zst, not "
                + $"{Wording.Quote(extension)}."
        );

    private static PValueScale? ReadScale(ParseResult parsed, Option<string> option, PValueScale[] scales) =>
        parsed.Choice(option, [.. scales.Select(scale => (PColumn.NameOf(scale), scale))]);

    private static string[] ReadFilter(string filter) =>
        filter.Split('=', 2) is [{ Length: > 0 }, _] parts
            ? parts
            : throw JobException.Usage($"--where must be COLUMN=VALUE, not {Wording.Quote(filter)}.");

    private static JsonObject AsGiven(ParseResult parsed, string[] inputs)
    {
        static JsonArray Array(string[] texts) => new([.. texts.Select(text => (JsonNode)text)]);
        var given = new JsonObject { [JobFile.InputKey] = Array(inputs) };
        foreach (Option option in All.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            given[option.Name[2..]] = option switch
            {
                Option<string[]> list => Array(parsed.GetValue(list)!),
                Option<string> text => (JsonNode?)parsed.GetValue(text),
                _ => true,
            };
        }
        return given;
    }
}
