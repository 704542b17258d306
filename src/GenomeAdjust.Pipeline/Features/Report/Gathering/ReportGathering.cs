using System.Collections.Concurrent;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Gathers what the plots need of a shard. That has a fixed size, however many rows there are.</summary>
internal sealed class ReportGathering(AdjustedRows rows, Shard shard)
{
    /// <summary>One genome of up to 3 MB is gathered at a time for each such amount of the budget.</summary>
    private const long MemoryPerGenome = 128 << 20;

    /// <summary>
    /// The genomes of so many p columns fit the report's share of each thread's memory. The number does not depend on
    /// the budget, as all tasks of a cluster must agree on it.
    /// </summary>
    private const int MostColumnsInScan = 4;

    private static readonly RecordSlot<SavedHits> Placed = new("placed-hits", ReportJson.Default.SavedHits);

    private readonly InputSpan[] inputs = [.. shard.InputSpans];

    /// <summary>The candidates for the top hits, with their results.</summary>
    public static RecordSlot<SavedHits> Decided { get; } = new("top-hits", ReportJson.Default.SavedHits);

    public static Slots SlotsOf(Slots shard, int column) => shard.Within($"report{column}");

    /// <summary>
    /// Whether the scan gathers the points. Other formats give single columns cheaply, and may be damaged in just
    /// those, so they are read again. So is text whose p-values a later stage replaces.
    /// </summary>
    public static bool ComesFromScan(JobPlan plan) =>
        plan.FirstTable.IsReadByLines
        && ReportData.Columns(plan) <= MostColumnsInScan
        && !plan.Options.Features.Do(Trait.ReplacesP);

    public static void SavePoints(Slots shard, int column, ColumnPoints points, string[] placeColumns)
    {
        points.Genome.Save(SlotsOf(shard, column));
        SlotsOf(shard, column).Put(Placed, new SavedHits(points.Hits.Kept, Fault: null, placeColumns));
    }

    public void Run()
    {
        // Several shards may be at work in this process.
        long memory = rows.Plan.Resources.Memory.Value * rows.Workers.Threads / rows.Plan.Budget.Threads;
        int atOnce = (int)Math.Clamp(memory / MemoryPerGenome, 1, ReportData.MostColumns);
        foreach (int[] columns in Enumerable.Range(0, ReportData.Columns(rows.Plan)).Chunk(atOnce))
        {
            SavedHits[] found = ComesFromScan(rows.Plan)
                ? [.. columns.Select(column => SlotsOf(shard.Slots, column).Get(Placed))]
                : GatherPoints(columns);
            foreach ((int column, SavedHits saved) in columns.Zip(found))
            {
                TopHit[] hits = WithLeads(saved.Hits, column);
                SaveProfile(column, hits);
                Array.ForEach(hits, hit => Decide(hit, column));
                SlotsOf(shard.Slots, column).Put(Decided, saved with { Hits = hits });
            }
        }
    }

    private long RowInShard(TopHit hit) => inputs[hit.Input].FirstRow + hit.Row;

    /// <summary>The job only carries the places along, so a fault in them must not stop it.</summary>
    private SavedHits[] GatherPoints(int[] columns)
    {
        try
        {
            return GatherPoints(columns, fault: null);
        }
        catch (Fault fault)
        {
            return GatherPoints(columns, fault.Message);
        }
    }

    /// <summary>After a fault, the rows are taken to have no places.</summary>
    private SavedHits[] GatherPoints(int[] columns, string? fault)
    {
        (RowValues<double> Keys, ColumnPoints Points)[] gathered =
        [
            .. columns.Select(column => (rows.Keys(shard, column), new ColumnPoints())),
        ];
        HashSet<string> placeColumns = [];
        foreach ((int index, InputSpan input) in inputs.Index())
        {
            if (fault is null && new InputPass(rows, input) is { PlaceNames: [_, ..] } pass)
            {
                pass.Place(index, gathered);
                placeColumns.UnionWith(pass.PlaceNames);
            }
            else
            {
                Array.ForEach(gathered, column => AddWithoutPlaces(index, column.Keys, column.Points));
            }
        }
        foreach ((int column, (_, ColumnPoints points)) in columns.Zip(gathered))
            points.Genome.Save(SlotsOf(shard.Slots, column));
        return [.. gathered.Select(column => new SavedHits(column.Points.Hits.Kept, fault, [.. placeColumns]))];
    }

    private void AddWithoutPlaces(int input, RowValues<double> stored, ColumnPoints points)
    {
        const int ChunkRows = 1 << 16;
        (_, long start, long count) = inputs[input];
        rows.Workers.Run(
            (int)((count + ChunkRows - 1) / ChunkRows),
            chunk =>
            {
                long first = (long)chunk * ChunkRows;
                using Scratch<double> keys = Scratch.Of<double>((int)Math.Min(ChunkRows, count - first));
                stored.Read(start + first, keys.Span);
                points.Add(keys.Span, places: null, input, first);
            }
        );
    }

    /// <summary>
    /// Adds the shard's leads of the best loci, where the job has found those. Most are among the hits anyway.
    /// </summary>
    private TopHit[] WithLeads(TopHit[] hits, int column)
    {
        if (FoundLoci.Of(rows) is not var (loci, chromosomes, _))
            return hits;
        List<TopHit> all = [.. hits];
        foreach (
            (int place, Clump locus) in loci.Index()
                .Where(locus => locus.Item.Lead.Column == column)
                .Take(TopHits.Shown)
        )
        {
            Variant lead = locus.Lead;
            if (lead.Shard != shard.Index)
                continue;
            int input = Array.FindLastIndex(inputs, own => own.FirstRow <= lead.Row);
            all.Add(
                new(lead.Key, input, lead.Row - inputs[input].FirstRow)
                {
                    Chromosome = chromosomes[lead.Chromosome],
                    Position = lead.Position,
                    Locus = place,
                    Labels = Array.Find(hits, hit => RowInShard(hit) == lead.Row)?.Labels,
                }
            );
        }
        return [.. all];
    }

    /// <summary>Gives the hits their adjusted values on the way.</summary>
    private void SaveProfile(int column, TopHit[] hits)
    {
        int methods = rows.Options.Methods.Count;
        RowValues<double> keys = rows.Keys(shard, column);
        AdjustedKeys[] results = [.. rows.Options.Methods.Select((_, method) => rows.Results(shard, column, method))];
        StoredValues<float>? changes = FoldChanges.Of(rows, shard, column);
        int? deciding = rows.Plan.Deciding.First();
        var verdict = new ShardVerdict(rows, shard, rows.Verdict(column, deciding));
        Array.ForEach(hits, hit => hit.Adjusted = new double[methods]);
        ConcurrentStack<ColumnProfile> idle = [];
        rows.Workers.Run(keys.Batches, batch =>
        {
            (long first, int count) = keys.Batch(batch);
            using Scratch<double> raw = Scratch.Of<double>(count);
            using Scratch<double> adjusted = Scratch.Of<double>(count);
            using Scratch<int> bins = Scratch.Of<int>(count);
            if (!idle.TryPop(out ColumnProfile? profile))
                profile = new ColumnProfile(methods);
            keys.Read(first, raw.Span);
            profile.AddRaw(raw.Span, bins.Span);

            // The first method comes last, so that its results are at hand for the volcano.
            for (int method = methods - 1; method >= 0; method--)
            {
                results[method].Read(first, adjusted.Span);
                profile.AddAdjusted(method, bins.Span, adjusted.Span, rows.Options.Alpha);
                foreach (TopHit hit in hits.Where(hit => RowInShard(hit) - first is >= 0 and var row && row < count))
                    hit.Adjusted[method] = adjusted.Span[(int)(RowInShard(hit) - first)];
            }
            if (changes is not null)
            {
                using Scratch<float> change = Scratch.Of<float>(count);
                using Scratch<byte> passes = Scratch.Of<byte>(count);
                changes.Read(first, change.Span);
                verdict.Mark(first, deciding is null ? raw.Span : adjusted.Span, passes.Span);
                profile.Volcano.Add(change.Span, raw.Span, passes.Span);
            }
            idle.Push(profile);
        });
        var whole = new ColumnProfile(methods);
        foreach (ColumnProfile part in idle)
            whole.Merge(part);
        whole.Save(SlotsOf(shard.Slots, column));
    }

    private void Decide(TopHit hit, int column)
    {
        int[] family = [0];
        if (rows.Plan.Deciding.Any(method => rows.Verdict(column, method).Limits is not null))
            rows.Groups(shard)?.Read(RowInShard(hit), family);
        bool Passes(double key, int? method) => key <= rows.Verdict(column, method).Limit(family[0]);
        hit.Shard = shard.Index;
        hit.Rejected = [.. hit.Adjusted.Select((key, method) => Passes(key, method))];
        hit.IsBelowThreshold = rows.Plan.DecidesOnRawP && Passes(hit.Key, null);
    }
}
