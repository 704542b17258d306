using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Pairwise;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>One analysis. <paramref name="Adjusted"/> has, for each method, a p-value for each pair.</summary>
internal sealed record ComparedGroups(
    string[] Names,
    GroupSummary[] Groups,
    IReadOnlyList<GroupPair> Pairs,
    string[] Methods,
    double[][] Adjusted
);

/// <summary>Compares the means of groups, for every gene at once.</summary>
internal static class PairwiseOperation
{
    private static readonly Option Output = Option.Value(
        Topic.Common,
        "--output",
        "OUTPUT",
        "The file to write, or - for standard output.",
        "-o"
    );
    private static readonly Option Methods = Option.Repeatable(
        Topic.Common,
        "--method",
        "A,B",
        "Methods for means, or those of adjust. [default: tukey]",
        "-m",
        PairwiseMethod.All.Select(method => method.Name).Concat(Method.All.Select(method => method.Name))
    );
    private static readonly Option By = Option.Repeatable(
        Topic.Common,
        "--by",
        "A,B",
        "One analysis for each value, such as a gene."
    );
    private static readonly Option Group = Option.Value(
        Topic.Common,
        "--group-column",
        "NAME",
        "The column that names the groups to compare."
    );
    private static readonly Option Value = Option.Value(
        Topic.Common,
        "--value-column",
        "NAME",
        "The observations, one in each row."
    );
    private static readonly Option Mean = Option.Value(
        Topic.Common,
        "--mean-column",
        "NAME",
        "In place of observations: each group's mean,"
    );
    private static readonly Option Count = Option.Value(
        Topic.Common,
        "--n-column",
        "NAME",
        "its number of observations,"
    );
    private static readonly Option Deviation = Option.Value(
        Topic.Common,
        "--sd-column",
        "NAME",
        "and its standard deviation."
    );

    public static Option[] Options =>
        [
            Output,
            Methods,
            By,
            Group,
            Value,
            Mean,
            Count,
            Deviation,
            JobArguments.Alpha,
            JobArguments.Format,
            .. ReadingArguments.Layout,
            .. ReadingArguments.Access,
            JobArguments.Threads,
            ReadingArguments.TempFolder,
        ];

    /// <summary>Returns the results where there is a single analysis.</summary>
    public static ComparedGroups? Run(Arguments given, JobContext context)
    {
        var options = new PairwiseOptions(
            JobArguments.RequireInputs(given),
            given.Required(Output),
            [.. given.List(Methods).DefaultIfEmpty("tukey").Select(ToMethod)],
            new NamedColumn(given.Required(Group), Group)
        )
        {
            By = given.List(By),
            Numbers = ReadNumbers(given),
            Alpha = JobArguments.ReadAlpha(given),
            OutputFormat = JobArguments.ReadFormat(given),
            Reading = ReadingArguments.Settings(given),
            Threads = JobArguments.ReadThreads(given),
        };
        return new PairwiseJob(options, context.Log).Run(context.Cancellation) is { } only
            ? new(
                only.Analysis.Names,
                only.Analysis.Groups,
                only.Comparison.Pairs,
                [.. options.Methods.Select(method => method.Suffix)],
                only.Adjusted
            )
            : null;
    }

    private static NamedColumn[] ReadNumbers(Arguments given) =>
        (given.Column(Value), given.Column(Mean), given.Column(Count), given.Column(Deviation)) switch
        {
            ({ } values, null, null, null) => [values],
            (null, { } mean, { } count, { } deviation) => [mean, count, deviation],
            _ => throw Fault.Usage("Give either --value-column, or all of --mean-column, --n-column and --sd-column."),
        };

    private static PairMethod ToMethod(string typed)
    {
        if (PairwiseMethod.TryParse(typed, out PairwiseMethod? forMeans))
            return new(ChosenMethod.SuffixOf(typed), forMeans, null);
        Method general = ChosenMethod.Called(typed, PairwiseMethod.All.Select(method => method.Name)).Method;
        return Method.All.Contains(general)
            ? new(ChosenMethod.SuffixOf(typed), null, general)
            : throw Fault.Usage($"{general} needs permutations, which pairwise does not take.");
    }
}
