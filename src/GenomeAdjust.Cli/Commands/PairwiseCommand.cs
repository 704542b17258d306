using System.CommandLine;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Cli.Options;
using GenomeAdjust.Pipeline.Pairwise;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Cli.Commands;

internal static class PairwiseCommand
{
    private const int MostGroupsShown = 20;
    private static readonly Option<string> Output = Declare.Value(
        "--output",
        "OUTPUT",
        "The file to write, or - for standard output.",
        "-o"
    );
    private static readonly Option<string[]> Methods = Declare.Repeatable(
        "--method",
        "A,B",
        "Methods for means, or those of adjust. [default: tukey]",
        "-m"
    );
    private static readonly Option<string[]> By = Declare.Repeatable(
        "--by",
        "A,B",
        "One analysis for each value, such as a gene."
    );
    private static readonly Option<string> Group = Declare.Value(
        "--group-column",
        "NAME",
        "The column that names the groups to compare."
    );
    private static readonly Option<string> Value = Declare.Value(
        "--value-column",
        "NAME",
        "The observations, one in each row."
    );
    private static readonly Option<string> Mean = Declare.Value(
        "--mean-column",
        "NAME",
        "In place of observations: each group's mean,"
    );
    private static readonly Option<string> Count = Declare.Value("--n-column", "NAME", "its number of observations,");
    private static readonly Option<string> Deviation = Declare.Value(
        "--sd-column",
        "NAME",
        "and its standard deviation."
    );

    public static Verb Verb =>
        new(
            "pairwise",
            "Compare the means of groups, for every gene at once.",
            [
                JobArguments.Inputs,
                Output,
                Methods,
                By,
                Group,
                Value,
                Mean,
                Count,
                Deviation,
                JobArguments.Alpha,
                JobArguments.OutputFormat,
                .. LayoutArguments.All,
                JobArguments.Threads,
                JobArguments.TempFolder,
            ],
            Run
        )
        {
            Examples =
            [
                "pairwise expr.parquet -o pairs.parquet --by gene --group-column condition --value-column log_cpm -m "
                    + "tukey,regwq",
            ],
        };

    private static void Run(ParseResult parsed, Session session)
    {
        var options = new PairwiseOptions(
            parsed.Paths(JobArguments.Inputs),
            parsed.Required(Output),
            [.. parsed.List(Methods).DefaultIfEmpty("tukey").Select(ToMethod)],
            parsed.Required(Group)
        )
        {
            By = parsed.List(By),
            ValueColumn = parsed.Text(Value),
            MeanColumn = parsed.Text(Mean),
            CountColumn = parsed.Text(Count),
            DeviationColumn = parsed.Text(Deviation),
            Alpha = JobArguments.ReadAlpha(parsed),
            OutputFormat = JobArguments.ReadFormat(parsed),
            Reading = LayoutArguments.Read(parsed),
            Threads = JobArguments.ReadThreads(parsed),
            TempFolder = JobArguments.ReadTempFolder(parsed),
        };
        if (
            new[] { options.MeanColumn, options.CountColumn, options.DeviationColumn }.Any(column =>
                (column is null) == (options.ValueColumn is null)
            )
        )
            throw JobException.Usage(
                "Give either --value-column, or all of --mean-column, --n-column and --sd-column."
            );

        Compared? single = new PairwiseJob(options, session.Log).Run(session.Cancellation);
        if (
            single is not { Analysis.Groups.Length: > 1 and <= MostGroupsShown }
            || Console.IsOutputRedirected
            || session.Settings.Quiet
        )
            return;
        foreach ((PairMethod method, double[] adjusted) in options.Methods.Zip(single.Adjusted))
            Screen.Print(
                $"\n{method.Suffix}: means on the diagonal, raw p below it, adjusted p above\n"
                    + $"{Matrix(single, adjusted)}"
            );
    }

    private static PairMethod ToMethod(string typed)
    {
        if (PairwiseMethod.TryParse(typed, out PairwiseMethod? forMeans))
            return new(Values.Suffix(typed), forMeans, null);
        Method general = Values.ToMethod(typed, PairwiseMethod.All.Select(method => method.Name)).Method;
        return general != Method.Permutation
            ? new(Values.Suffix(typed), null, general)
            : throw JobException.Usage("westfall-young needs permutations, which pairwise does not take.");
    }

    /// <summary>The layout of Wright 1992.</summary>
    private static string Matrix(Compared result, double[] adjusted)
    {
        string[][] rows =
        [
            .. result.Analysis.Names.Select(name =>
                (string[])[name, .. result.Analysis.Groups.Select(group => $"[{group.Mean:G6}]")]
            ),
        ];
        foreach ((GroupPair pair, double p) in result.Comparison.Pairs.Zip(adjusted))
            (rows[pair.Second][pair.First + 1], rows[pair.First][pair.Second + 1]) = (Screen.P(pair.P), Screen.P(p));
        return Screen.Table(["", .. result.Analysis.Names], rows);
    }
}
