using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// Some rows combine other rows of the same table, as SAIGE-GENE+'s Cauchy rows combine the masks of a gene. Pooled
/// with those, they count the same evidence twice.
/// </summary>
internal sealed class CombinedTestCheck : IScans, IJudges
{
    private static readonly string[] Marks =
        "Cauchy ACAT ACAT-O GENE_P combined meta meta-analysis overall pooled omnibus total".Split(' ');

    /// <summary>The columns that say what kind of test a row is.</summary>
    private static readonly string[] Columns =
    [
        "Group",
        "mask",
        "annotation",
        "method",
        "study",
        "cohort",
        ModelCheck.Test,
    ];

    private static readonly Finding<MarkCount> Marked = MarkCount.Finding("summary-rows");

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [Marked.Scan(columns => Bind(plan, columns))];

    void IJudges.Judge(ScannedRows rows)
    {
        MarkCount found = rows.Found(Marked);
        (string column, string mark, long count) = found;
        if (found.AreAmongOthers(rows.Tally))
            rows.Plan.Warnings.Add(
                Concern.CombinedRows,
                $"{Wording.Count(count, "row has", "rows have")} {Wording.Quote(mark)} in {Wording.Quote(column)}. "
                    + "Such rows combine others, so pooling them with those counts the same evidence twice. "
                    + "Choose them with "
                    + $"{Wording.Options("--where", [$"{column}={mark}"])}, or keep the kinds apart with "
                    + $"{Wording.Options("--by", [column])}."
            );
    }

    /// <summary>Cauchy and ACAT say so in any column. Words such as "total" could also name a trait.</summary>
    private static Finding<MarkCount>.Finder? Bind(JobPlan plan, InputColumns columns)
    {
        Roles roles = plan.Roles.For(columns.Table);
        IEnumerable<(int Column, string[] Marks)> sought = roles
            .Labels.ColumnsWith(value => value is "Cauchy" or "ACAT" or "ACAT-O", Columns)
            .Select(column => (column, Marks));
        if (roles.CombinedTest(plan.PColumns[0]) is { } combined)
            sought = sought.Prepend((combined.Column, [combined.Value]));
        return MarkCount.Finder(
            from kind in sought
            where IsPooled(columns.Table.Names[kind.Column], plan.Options)
            select (
                columns.At(kind.Column),
                (Func<ReadOnlySpan<byte>, bool>)(value => MarkCount.IsOneOf(value, kind.Marks))
            )
        );
    }

    private static bool IsPooled(string column, JobOptions options) =>
        !options.By.Any(by => Table.SameName(by, column))
        && !options.Where.Any(filter =>
            filter is ValueFilter { Values: [not "*"] } && Table.SameName(filter.Column, column)
        );
}
