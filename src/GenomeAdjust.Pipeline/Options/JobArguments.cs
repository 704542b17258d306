using System.Text.Json.Nodes;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Features;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>
/// The options of <c>adjust</c> that every job has; each feature declares its own. Together they are also the options
/// of <c>submit</c> and the keys of a job file.
/// </summary>
internal static class JobArguments
{
    public const string InputKey = "input";

    public static readonly Option Output = Option.Value(
        Topic.Common,
        "--output",
        "OUTPUT",
        "The file to write, - for standard output, or a folder for several inputs. [default: write no table]",
        "-o"
    );
    public static readonly Option Methods = Option.Repeatable(
        Topic.Common,
        "--method",
        "A,B",
        "Such as bonferroni, holm, bh or qvalue; 'genomeadjust methods' lists all. [default: holm,bh]",
        "-m",
        Method.Choices.Select(method => method.Name)
    );
    public static readonly Option OutputScale = Option.Value(
        Topic.Writing,
        Setting.OutputScale.Name,
        "p|neglog10",
        "The scale of the new columns. [default: the input's]"
    );
    public static readonly Option Format = Option.Value(
        Topic.Writing,
        "--output-format",
        "EXTENSION",
        $"{OutputFormat.Choices}. [default: by the output's name]",
        choices: OutputFormat.Names
    );
    public static readonly Option CompressionLevel = Option.Value(
        Topic.Writing,
        Setting.CompressionLevel.Name,
        "N",
        "0 to 9 for .gz, and 1 to 19 for .zst or for zstd within Arrow. [default: a fast one; none for Arrow]"
    );
    public static readonly Option Digits = Option.Value(
        Topic.Writing,
        "--digits",
        "N",
        "Round the new columns in text to N significant digits, towards less significance. [default: all]"
    );
    public static readonly Option Prefix = Option.Value(
        Topic.Writing,
        Setting.Prefix.Name,
        "NAME",
        "The start of the new columns' names. [default: the p column's name]"
    );
    public static readonly Option Alpha = Option.Value(
        Topic.Common,
        "--alpha",
        "A",
        "An adjusted p-value up to this is a discovery. [default: 0.05]"
    );
    public static readonly Option By = Option.Repeatable(
        Topic.Common,
        "--by",
        "A,B",
        "Adjust within each value of these columns, such as a gene or a tissue. [default: all rows together]"
    );
    public static readonly Option PerFile = Option.Flag(
        Topic.Families,
        "--per-file",
        "Adjust within each file. Otherwise all inputs are one family."
    );
    public static readonly Option Tests = Option.Value(
        Topic.Families,
        "--tests",
        "N",
        "The number of tests in each family, where the file holds only the small p-values."
    );
    public static readonly Option TestsColumn = Option.Value(
        Topic.Families,
        "--tests-column",
        "NAME",
        "The column of the inputs, or else of --group-table, that holds that number."
    );
    public static readonly Option Pi0 = Option.Value(
        Topic.Power,
        "--pi0",
        "X|bootstrap",
        "For qvalue and lfdr: the share of tests with no effect, or how to estimate it. [default: by a spline]"
    );
    public static readonly Option Pi0Lambda = Option.Value(
        Topic.Power,
        "--pi0-lambda",
        "L",
        "Estimate that share from the p-values from L on. GTEx takes 0.85."
    );
    public static readonly Option Threads = Option.Value(
        Topic.Resources,
        "--threads",
        "N",
        "The most threads to use. [default: what Slurm, the container and the machine allow]"
    );
    public static readonly Option Memory = Option.Value(
        Topic.Resources,
        "--memory",
        "4G",
        "The most memory to use; what does not fit goes to disk. [default: as for threads]"
    );

    public static Option[] All =>
        [
            Output,
            Methods,
            .. ReadingArguments.All,
            OutputScale,
            Format,
            CompressionLevel,
            Digits,
            Prefix,
            Alpha,
            By,
            PerFile,
            Tests,
            TestsColumn,
            Pi0,
            Pi0Lambda,
            .. FeatureList.Options,
            Threads,
            Memory,
            ReadingArguments.TempFolder,
            .. Strictness.Options,
        ];

    /// <summary>Reads a job, and refuses the combinations of options that have no sound meaning.</summary>
    public static JobOptions Read(Arguments given)
    {
        RequireInputs(given);
        JobOptions options = Read(given, given.Text(Output));
        JobRules.Check(options);
        return options;
    }

    /// <summary>For the commands that only look at their inputs.</summary>
    public static JobOptions ReadWithoutOutput(Arguments given) => Read(given, "-");

    public static string[] RequireInputs(Arguments given) =>
        given.Operands is [] || given.Operands.Contains("")
            ? throw Fault.Usage("INPUT is required: files, folders or globs, or - for standard input.")
            : given.Operands;

    public static double ReadAlpha(Arguments given) =>
        given.Number(Alpha, level => level is >= 1e-300 and < 1, "between 0 and 1") ?? 0.05;

    public static int? ReadThreads(Arguments given) => (int?)given.Whole(Threads, 1, 4096);

    public static string? ReadFormat(Arguments given) =>
        given.Text(Format)?.TrimStart('.') is not { } extension ? null
        : !OutputFormat.Of(OutputFormat.TellingName("", extension)).IsUnstated ? extension
        : throw Fault.Usage($"--output-format must be {OutputFormat.Choices}, not {Wording.Quote(extension)}.");

    private static JobOptions Read(Arguments given, string? output)
    {
        var groups = GroupOptions.Read(given);
        // What the group table holds decides whether its rows need a method.
        string[] usual = groups.AreListed ? [] : ["holm", "bh"];
        string[] methods =
            given.Has(Methods) ? given.List(Methods)
            : groups.AreJudgedByRuns ? []
            : FeatureList.DefaultMethods(given) ?? usual;
        var options = new JobOptions(
            given.Operands,
            output,
            [.. methods.Select(name => ChosenMethod.Called(name)).DistinctBy(method => method.Suffix)]
        )
        {
            PColumns = ReadingArguments.PColumnRequest(given),
            Reading = ReadingArguments.Settings(given),
            Where = ReadingArguments.Filters(given),
            InvalidIsMissing = ReadingArguments.InvalidIsMissing(given),
            OutputScale = given.Choice(
                OutputScale,
                new[] { PValueScale.P, PValueScale.NegativeLog10 }.ToDictionary(Scales.NameOf)
            ),
            OutputFormat = ReadFormat(given),
            CompressionLevel = (int?)given.Whole(CompressionLevel, 0, 19),
            Digits = (int?)given.Whole(Digits, 1, Rounding.AllDigits),
            Prefix = given.Text(Prefix),
            Alpha = ReadAlpha(given),
            By = given.List(By),
            PerFile = given.Has(PerFile),
            Tests = given.Whole(Tests, 1, 1L << 53),
            TestsColumn = given.Column(TestsColumn),
            Groups = groups,
            Pi0 = ReadPi0(given),
            Strictness = Strictness.Read(given),
            Threads = ReadThreads(given),
            Memory = given.Bytes(Memory),
            AsGiven = new JsonObject([new(InputKey, Json.Texts(given.Operands)), .. given.AsJson(All)]),
        };
        return options with { Features = FeatureSet.Read(FeatureList.Kinds, given, options) };
    }

    private static Pi0Rule ReadPi0(Arguments given)
    {
        if (given.Has(Pi0) && given.Has(Pi0Lambda))
            throw Fault.Usage("--pi0 and --pi0-lambda both say where the share of true nulls comes from. Keep one.");
        return string.Equals(given.Text(Pi0), "bootstrap", StringComparison.OrdinalIgnoreCase)
            ? new(Bootstrap: true)
            : new(
                given.Number(Pi0, share => share is > 0 and <= 1, "above 0 and at most 1, or bootstrap"),
                given.Number(Pi0Lambda, lambda => lambda is >= 0 and < 1, "at least 0 and below 1")
            );
    }
}
