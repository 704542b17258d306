using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>
/// A join or a chunk that was appended twice leaves rows that are the same in every column. They are sought among the
/// most significant rows, where they do harm.
/// </summary>
internal sealed class DuplicateCheck : IScans, IJudges
{
    /// <summary>Each row of a Parquet file that is fetched costs a page of each column.</summary>
    private const int MostFetched = 24;

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [new BestSample(plan)];

    void IJudges.Judge(ScannedRows rows)
    {
        JobPlan plan = rows.Plan;
        BestRow[] best = new BestSample(plan).Of(rows);
        BestRow[] tied = [.. best.GroupBy(row => row.Key).Where(same => same.Count() > 1).SelectMany(same => same)];
        if (ComeInTwos(best))
            WarnOfMirroredPairs(plan);
        BestRow[] unread = [.. tied.Where(row => row.Content is null).Take(MostFetched)];
        BestRow[] fetched = Repeated(
            plan,
            Fetch(plan, unread, table => [.. plan.Roles.For(table).Ids.Select(id => id.Column)])
        );
        BestRow[] repeated = Repeated(
            plan,
            [.. tied.Where(row => row.Content is not null), .. Fetch(plan, fetched, BestRow.ContentOf)]
        );
        if (repeated is [] || !plan.Roles.Labels.TellRowsApart())
            return;
        int repeats = repeated.Length - repeated.DistinctBy(row => Identity(plan, row)).Count();
        plan.Warnings.Add(
            Concern.RepeatedRows,
            $"Of the {best.Length:N0} most significant rows, {(unread is [] ? "" : "at least ")}"
                + $"{Wording.Count(repeats, "repeats", "repeat")} another in every column, such as one with p = "
                + $"{CellText.ToString(repeated[0].Key, PValueScale.P)}. Each counts as a test and as a "
                + "discovery. Drop the repeats first; in text, awk '!seen[$0]++' does."
        );
    }

    private static bool ComeInTwos(BestRow[] best) =>
        best.CountBy(row => row.Key).ToArray() is { Length: >= 3 } ties
        && ties.Count(same => same.Value % 2 == 0) >= 0.7 * ties.Length;

    /// <summary>With a family for each name of either column, no family has a pair twice.</summary>
    private static void WarnOfMirroredPairs(JobPlan plan)
    {
        if (MirroredPairs.Find(plan.Roles, plan.PColumns[0]) is not var (first, second))
            return;
        string[] names = [plan.FirstTable.NameToOffer(first), plan.FirstTable.NameToOffer(second)];
        if (!names.Any(plan.Options.Separates))
            plan.Warnings.Add(
                Concern.SymmetricMatrix,
                $"The pairs in {Wording.List(names)} are listed in both orders, with the same p-value, so each counts "
                    + "twice. Keep only the rows whose first name sorts before the second."
            );
    }

    /// <summary>Inputs that are families of their own may share rows.</summary>
    private static (double, ulong?, string) Identity(JobPlan plan, BestRow row)
    {
        Input input = plan.Pieces[row.Piece];
        return (
            row.Key,
            row.Content,
            plan.Options.PerFile ? input.RelativePath : string.Join('/', plan.Options.By.Select(input.FolderKey))
        );
    }

    private static BestRow[] Repeated(JobPlan plan, IEnumerable<BestRow> rows) =>
        [.. rows.GroupBy(row => Identity(plan, row)).Where(same => same.Count() > 1).SelectMany(same => same)];

    private static List<BestRow> Fetch(JobPlan plan, BestRow[] rows, Func<Table, int[]> columns)
    {
        List<BestRow> fetched = [];
        foreach (IGrouping<int, BestRow> piece in rows.OrderBy(row => row.Row).GroupBy(row => row.Piece))
        {
            Table table = plan.Open(plan.Pieces[piece.Key]);
            int[] wanted = columns(table) is [_, ..] some ? some : BestRow.ContentOf(table);
            using Batch? cells = table.TryReadRows([.. piece.Select(row => row.Row)], wanted);
            if (cells is not null)
                fetched.AddRange(piece.Select((row, place) => row.With(cells, place)));
        }
        return fetched;
    }
}
