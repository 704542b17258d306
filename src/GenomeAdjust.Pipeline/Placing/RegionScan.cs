using System.Collections.Concurrent;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>What the scan saw of some regions.</summary>
/// <param name="Chromosomes">Those of the rows, as regions name them.</param>
/// <param name="Rows">The rows in each region.</param>
/// <param name="Unplaced">The tests of which it is not known whether they lie in one.</param>
internal sealed record RegionCensus(string[] Chromosomes, long[] Rows, long Unplaced)
{
    public RegionCensus Plus(RegionCensus other) =>
        new(
            [.. Chromosomes.Union(other.Chromosomes)],
            [.. Rows.Zip(other.Rows, (a, b) => a + b)],
            Unplaced + other.Unplaced
        );
}

/// <summary>Finds the rows that lie in the regions of an option, and can leave them out of the tests.</summary>
internal sealed class RegionScan(JobPlan plan, Region[] regions, Option option) : ScanPart
{
    /// <summary>A region that ends before this and holds no row was probably given in megabases.</summary>
    private const int FewBases = 10_000;

    private readonly RecordSlot<RegionCensus> slot = new(option.Key, PlaceJson.Default.RegionCensus);
    private readonly ConcurrentDictionary<Batch, List<int>> unplacedRows = [];
    private readonly Lock counting = new();
    private RegionCensus census = new([], new long[regions.Length], 0);

    public Option Option => option;

    public bool LeavesRowsOut { get; init; }

    public RegionCensus Of(ScannedRows rows) =>
        rows.Shards.Select(shard => shard.Slots.Get(slot)).Aggregate((all, next) => all.Plus(next));

    /// <summary>It is no error, since a loop over chromosomes gives each job the same regions.</summary>
    public void WarnOfUnmatched(ScannedRows rows)
    {
        (string[] chromosomes, long[] counts, _) = Of(rows);
        foreach ((Region region, _) in regions.Zip(counts).Where(one => one.Second == 0 && rows.Tally.Rows > 0))
        {
            string? cause =
                !chromosomes.Contains(region.Holder)
                    ? $"no row lies on the chromosome {Wording.Quote(region.Holder)}. The rows have "
                        + $"{Wording.List(chromosomes.Order(Chromosome.Order), 30)}."
                : region.End < FewBases ? "no row lies there. Positions are in base pairs, as in 6:25e6-34e6."
                : null;
            if (cause is not null)
                plan.Warnings.Add(Concern.UnmatchedRegion, $"{option} {region} has no effect: {cause}");
        }
    }

    public override Action<Batch, Selected>? BindFilter(InputColumns columns)
    {
        if (plan.IsCompanion && plan.PlaceOf(columns.Input, columns.Table) is not { Doubt: null })
        {
            plan.Warnings.Add(
                Concern.UnplacedRows,
                $"{columns.Table.File.Name} does not say where its rows lie, so {option} leaves none of them out. The "
                    + "results may be too large."
            );
            return null;
        }
        PlaceColumns place = Places.Require(plan, columns, option);
        ColumnRef[] read = [.. place.Columns.Select(columns.At)];
        return (batch, selected) =>
            Find(batch, new Places(batch, Array.ConvertAll(read, column => column.Of(batch)), place), selected.Rows);
    }

    public override Action<BatchScan> Bind(InputColumns columns) =>
        batch =>
        {
            if (unplacedRows.TryRemove(batch.Batch, out List<int>? rows))
                Add(new([], new long[regions.Length], rows.Count(batch.IsTest)));
        };

    public override void Save(Slots shard) => shard.Put(slot, census);

    private void Add(RegionCensus found)
    {
        lock (counting)
            census = census.Plus(found);
    }

    private void Find(Batch batch, Places places, Span<bool> selected)
    {
        string[] holders = [.. places.Names.Select(Chromosome.Holder)];
        ILookup<string, int> byHolder = Enumerable.Range(0, regions.Length).ToLookup(index => regions[index].Holder);
        int[][] onChromosome = Array.ConvertAll(holders, holder => byHolder[holder].ToArray());
        ReadOnlySpan<int> chromosomes = places.Chromosomes;
        ReadOnlySpan<double> positions = places.Positions;
        long[] counts = new long[regions.Length];
        List<int> unplaced = [];
        for (int row = 0; row < positions.Length; row++)
        {
            if (chromosomes[row] < 0 || (onChromosome[chromosomes[row]] is not [] && !Places.IsUsable(positions[row])))
            {
                unplaced.Add(row);
                continue;
            }
            foreach (int index in onChromosome[chromosomes[row]])
            {
                if (!regions[index].Holds(positions[row]))
                    continue;
                counts[index]++;
                selected[row] &= !LeavesRowsOut;
            }
        }
        if (unplaced is not [])
            unplacedRows[batch] = unplaced;
        Add(new([.. holders.Distinct()], counts, 0));
    }
}
