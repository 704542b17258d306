using System.IO.Enumeration;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>A name for several p columns, in which * stands for any text and ? for any character.</summary>
internal static class ColumnPattern
{
    private const int MostJudged = 40;

    /// <summary>A column that has just that name, as -10*log10(p) may, is no pattern.</summary>
    public static bool IsPattern(string name, IReadOnlyList<string> columns) =>
        name.AsSpan().ContainsAny('*', '?') && !columns.Any(column => Table.SameName(column, name));

    public static bool Matches(string pattern, string column) =>
        FileSystemName.MatchesSimpleExpression(pattern.Replace(@"\", @"\\"), column.Trim());

    /// <summary>
    /// The columns of a table that a pattern stands for. Labels, adjusted values and thresholds are passed over, unless
    /// it matches nothing else: pval_* also matches what an earlier run has added.
    /// </summary>
    public static int[] Expand(string pattern, Roles roles, Action<Warning> warn)
    {
        Table table = roles.Table;
        int[] matching =
        [
            .. Enumerable.Range(0, table.Columns.Count).Where(index => Matches(pattern, table.Names[index])),
        ];
        if (matching is [])
            throw Fault.Usage(
                $"{Setting.PColumn.Name}: no column of {table.File.Name} matches {Wording.Quote(pattern)}. "
                    + table.HowItWasRead
            );
        if (matching.Except(Labels(roles, matching)).ToArray() is [_, ..] numbers)
            matching = numbers;
        int[] tests = [.. matching.Where(index => !IsNoTest(roles, index))];
        if (tests is [])
            return matching;
        if (tests.Length < matching.Length)
            warn(
                Match(
                    pattern,
                    matching.Except(tests),
                    table,
                    "Those are passed over, as they are named like adjusted values or thresholds."
                )
            );
        if (
            tests.Where(index => roles.Names[index].Kind == TestKind.Quality).ToArray() is [_, ..] checks
            && checks.Length < tests.Length
        )
            warn(
                Match(pattern, checks, table, "Those are adjusted too, though they are named like checks of quality.")
            );
        return tests;
    }

    /// <summary>
    /// The first columns that hold only words and are not named like a p, as a matrix has at its left.
    /// </summary>
    private static int[] Labels(Roles roles, int[] matching)
    {
        int[] judged =
        [
            .. matching
                .Take(MostJudged)
                .Where(index => roles.Names[index].Role != Role.P)
                .Intersect(roles.Table.PlainColumns),
        ];
        using TableSample? sample = TableSample.Try(roles.Table, judged);
        return sample is null
            ? []
            : Array.FindAll(judged, index =>
                sample.Texts(index) is [_, ..] texts && texts.All(text => NumberText.ParseLeniently(text) is null)
            );
    }

    /// <summary>
    /// In pval_BMI_adj or pval_post_treatment the words may name a trait, so there the values decide.
    /// </summary>
    private static bool IsNoTest(Roles roles, int index)
    {
        ColumnName name = roles.Names[index];
        if (name.Role != Role.AdjustedP && (name.Role == Role.P || !name.Has("p")))
            return false;
        if (!name.MayBeTest || !roles.Table.Columns[index].HoldsNumbers)
            return true;
        int[] tests =
        [
            .. roles
                .Numeric.Where(other => roles.Names[other].Role == Role.P)
                .OrderBy(other => Math.Abs(other - index))
                .Take(MostJudged),
        ];
        using TableSample? sample = TableSample.Try(roles.Table, [index, .. tests]);
        return sample is null
            || sample.Values(index) is var values && (values.Distinct().Count() < 2 || values.All(double.IsInteger))
            || tests.Any(test =>
                OwnAdjusted.AreNeverBelow(sample.Numbers(index), sample.Numbers(test))
                || OwnAdjusted.RiseWith(sample.Numbers(index), sample.Numbers(test))
            );
    }

    private static Warning Match(string pattern, IEnumerable<int> columns, Table table, string consequence) =>
        new(
            Concern.PatternMatch,
            $"{Wording.Quote(pattern)} also matches {Wording.List(columns.Select(index => table.Names[index]))}. "
                + consequence
        );
}
