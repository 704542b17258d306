using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>The false discovery rate from runs with shuffled samples, among the rows or among the groups.</summary>
internal static class PermutedRunsFeature
{
    private static readonly Option Files = new(
        Topic.PermutationsAndSets,
        "--null",
        OptionKind.Repeatable,
        "FILES",
        "The results of permuted runs, for permutation-fdr: files, folders or globs, up to the next option."
    )
    {
        TakesSeveral = true,
    };

    private static readonly Option RunColumn = Option.Value(
        Topic.PermutationsAndSets,
        "--null-column",
        "NAME",
        "The column of those files that says which run a row is from. [default: each file is a run]"
    );

    private static readonly Option Count = Option.Value(
        Topic.PermutationsAndSets,
        "--null-count",
        "B",
        "The number of permuted runs. [default: the values of --null-column, or else the files]"
    );

    public static FeatureKind Kind { get; } =
        new([Files, RunColumn, Count], Read)
        {
            Assumes = Premise.OneColumn | Premise.UnchangedP,
            DefaultMethods = [Method.PermutationFdr.Name],
        };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        if (Faults(given, options).FirstOrDefault() is { } fault)
            throw Fault.Usage(fault);
        if (!given.Has(Files))
            return null;
        var runs = new Runs(given.Column(RunColumn), given.Whole(Count, 1, int.MaxValue));
        bool ofGroups = options.Groups.AreJudgedByRuns;
        return new(ofGroups ? new GroupStages(runs) : new RowStages(runs), new RunsAccount())
        {
            Companion = new(
                Files,
                given.Texts(Files),
                new Feature(new RunScan(runs.Column)) { ColumnsRead = given.Texts(RunColumn), Needs = Need.Rows }
            )
            {
                AlsoBy = ofGroups ? given.Texts(RunColumn) : [],
                PerFile = ofGroups && runs.Column is null,
            },
            BytesPerFamily = ofGroups ? 0 : 200,
        };
    }

    private static IEnumerable<string> Faults(Arguments given, JobOptions options)
    {
        GroupOptions groups = options.Groups;
        bool ofRows = options.Methods.Any(chosen => chosen.Method == Method.PermutationFdr);
        bool isChosen = ofRows || groups.AreJudgedByRuns;
        if (!given.Has(Files))
        {
            if (isChosen || given.Has(RunColumn) || given.Has(Count))
                yield return "permutation-fdr needs the results of permuted runs. Give their files with --null.";
            yield break;
        }
        if (!isChosen)
            yield return "--null is used by permutation-fdr alone. Give that to --method or to --across.";
        if (ofRows && groups.Across is not null)
            yield return "The results of -m permutation-fdr are no p-values, so --across cannot adjust them. Leave "
                + "out -m, and give --across permutation-fdr.";
        if (groups.AreJudgedByRuns && groups is not { Table: null, Combines: false, IsSelective: false, Count: null })
            yield return "--across permutation-fdr compares the smallest p-value of each group with those of the "
                + "permuted runs. It takes no --group-table, --combine, --selective or --groups.";
        if (options.PerFile)
            yield return "With --per-file, no row of --null belongs to a family. Name the families with --by.";
        if (given.Texts(Files).Contains(""))
            yield return $"{Files} is empty.";
        if (given.Texts(Files).Contains("-") && options.Inputs.Contains("-"))
            yield return "Standard input is named twice.";
    }
}
