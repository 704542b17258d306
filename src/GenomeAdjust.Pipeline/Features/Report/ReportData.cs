using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>What the plots of one p column are drawn from: that which all shards have gathered.</summary>
/// <param name="Profile">The distributions.</param>
/// <param name="Genome">The points by place.</param>
/// <param name="Hits">The rows that are listed.</param>
/// <param name="Fault">Why places and labels could not be read, or null.</param>
/// <param name="PlaceColumns">The columns from which places were read.</param>
internal sealed record ReportData(
    ColumnProfile Profile,
    Genome Genome,
    TopHit[] Hits,
    string? Fault,
    string[] PlaceColumns
)
{
    public const int MostColumns = 12;

    /// <summary>The p columns that are drawn.</summary>
    public static int Columns(JobPlan plan) => Math.Min(plan.PColumns.Length, MostColumns);

    /// <summary>One for each of those, made when it is asked for. The hits of all are named in one pass.</summary>
    public static IEnumerable<ReportData> Load(AdjustedRows rows)
    {
        List<SavedHits> columns = [.. Enumerable.Range(0, Columns(rows.Plan)).Select(column => LoadHits(rows, column))];
        string? fault =
            columns.Select(saved => saved.Fault).FirstOrDefault(found => found is not null)
            ?? Name(rows, columns.SelectMany(saved => saved.Hits));
        foreach ((int column, SavedHits saved) in columns.Index())
        {
            var all = new ReportData(
                new ColumnProfile(rows.Options.Methods.Count),
                new Genome(),
                saved.Hits,
                fault,
                saved.PlaceColumns
            );
            foreach (Slots slots in rows.Shards.Select(shard => ReportGathering.SlotsOf(shard.Slots, column)))
            {
                all.Profile.Merge(slots);
                all.Genome.Merge(slots);
            }
            yield return all;
        }
    }

    private static SavedHits LoadHits(AdjustedRows rows, int column)
    {
        SavedHits[] parts =
        [
            .. rows.Shards.Select(shard => ReportGathering.SlotsOf(shard.Slots, column).Get(ReportGathering.Decided)),
        ];
        return new(
            TopHits.Leads(parts.SelectMany(part => part.Hits)),
            parts.Select(part => part.Fault).FirstOrDefault(fault => fault is not null),
            [.. parts.SelectMany(part => part.PlaceColumns).Distinct()]
        );
    }

    /// <summary>Returns the first fault. The job only carries these columns along, so they must not stop it.</summary>
    private static string? Name(AdjustedRows rows, IEnumerable<TopHit> hits)
    {
        try
        {
            foreach (var ofInput in hits.Where(hit => hit.Labels is null).ToLookup(hit => (hit.Shard, hit.Input)))
                new InputPass(rows, rows.Shards[ofInput.Key.Shard].InputSpans.ElementAt(ofInput.Key.Input)).Name([
                    .. ofInput,
                ]);
            return null;
        }
        catch (Tables.Messages.Fault fault)
        {
            return fault.Message;
        }
    }
}
