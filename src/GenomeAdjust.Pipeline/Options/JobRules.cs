using GenomeAdjust.Methods.Families;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>
/// Refuses the jobs that have no sound meaning: an option that lacks another, and any <see cref="Conflict"/>.
/// </summary>
internal static class JobRules
{
    public const string TableWithoutUse =
        "--group-table gives the groups' p-values to --across, or a column to --effective-tests or --tests-column. "
        + "Give one of them.";

    // The claims that are no feature's. Some are known only once a table is open.
    public static Claim Groups { get; } = new("--by or --per-file", Trait.SplitsFamilies);
    public static Claim Sizes { get; } = new("--tests or --tests-column", Trait.StatesSizes);
    public static Claim SeveralColumns { get; } = new("several p columns", Trait.HasSeveralColumns);
    public static Claim LocalFdr { get; } = new(Method.LocalFdr.Name, Trait.GivesLocalFdr);
    public static Claim ListedP { get; } = new("the p column of --group-table", Trait.ListsGroupP);
    public static Claim DecidingP { get; } = new("--group-table", Assumes: Premise.UnchangedP);
    public static Claim Selection { get; } = new("a filtered table", Trait.LacksLargeP);

    public static IEnumerable<Claim> ClaimsOf(JobOptions options) =>
        new[]
        {
            options.IsGrouped ? Groups : null,
            options.StatesSizes ? Sizes : null,
            options.PColumns.Names.Count > 1 ? SeveralColumns : null,
            options.AllMethods.Contains(Method.LocalFdr) ? LocalFdr : null,
        }
            .OfType<Claim>()
            .Concat(options.Features.Claims);

    public static void Check(JobOptions options)
    {
        if (OfFamilies(options).Concat(OfGroups(options)).FirstOrDefault() is { } fault)
            throw Fault.Usage(fault);
        CheckClaims(options);
    }

    /// <summary>Holds the job's claims against each other, and against those that a table has shown.</summary>
    public static void CheckClaims(JobOptions options, params IEnumerable<Claim> shown)
    {
        if (Conflict.Among([.. ClaimsOf(options), .. shown]) is { } conflict)
            throw Fault.Usage(conflict.ToString());
    }

    private static IEnumerable<string> OfFamilies(JobOptions options)
    {
        if (options is { Output: null, OutputFormat: not null })
            yield return "--output-format is the format of -o. Give that too; other outputs go by their names.";
        if (options is { Tests: not null, TestsColumn: not null })
            yield return "--tests and --tests-column both give the family's size. Keep one.";
        if (options.Pi0 != default && !options.AllMethods.Any(method => method.Needs.HasFlag(OptionalFacts.Pi0)))
            yield return $"{(options.Pi0.Lambda is null ? JobArguments.Pi0 : JobArguments.Pi0Lambda)} is used by "
                + "qvalue and lfdr alone. Add one to --method, or give qvalue to --across.";
        foreach (ChosenMethod chosen in options.Methods)
        {
            if (OptionRules.SizeFault(chosen.Method, options.Tests ?? 0) is { } tooMany)
                yield return tooMany;
            foreach (string fault in options.Features.FaultsWith(chosen.Method))
                yield return fault;
        }
    }

    private static IEnumerable<string> OfGroups(JobOptions options)
    {
        GroupOptions groups = options.Groups;
        if (groups is { Across: null, Count: not null })
            yield return "--groups is the number of groups that --across corrects for. Give that too.";
        if (groups is { Across: null, IsSelective: true })
            yield return "--selective tests the rows of the groups that pass --across. Give that too.";
        foreach (string fault in OfGroupTable(options))
            yield return fault;
        if (groups.Combines && !options.IsGrouped)
            yield return "--combine gives a p-value for each group. Name the groups with --by or --per-file.";
        if (groups.Across is not null && !options.IsGrouped)
            yield return "--across corrects across groups. Name them with --by or --per-file.";
        if (groups.Across?.Method == Method.Permutation)
            yield return "--across cannot be westfall-young: the permutations are of rows, not of groups.";
    }

    private static IEnumerable<string> OfGroupTable(JobOptions options)
    {
        if (options.Groups.Table is not { } path)
        {
            foreach (ColumnRole role in options.PColumns.Stated.Roles.Where(role => role >= ColumnRole.Group))
                yield return $"--column {StatedRoles.NameOf(role)} names a column of --group-table. Give that too.";
            yield break;
        }

        if (options.By is [] || options.PerFile)
            yield return "--group-table is joined on the columns of --by. Give those, and not --per-file.";
        if (options is { Groups.Across: null, TestsColumn: null, Features.CountColumn: null })
            yield return TableWithoutUse;
        if (path == "-" && options.Inputs.Contains("-"))
            yield return "Standard input is named twice.";
    }
}
