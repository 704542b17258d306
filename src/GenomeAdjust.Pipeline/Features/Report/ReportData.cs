using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>What the plots of one p column are drawn from. Each shard gathers its own, of a fixed size.</summary>
/// <param name="Profile">The distributions.</param>
/// <param name="Genome">The points by place.</param>
/// <param name="Hits">The smallest p-values.</param>
/// <param name="Fault">Why places and labels could not be read, or null.</param>
internal sealed record ReportData(ColumnProfile Profile, Genome Genome, List<TopHit> Hits, string? Fault)
{
    public const int MostColumns = 12;

    /// <summary>The columns from which places were read.</summary>
    public string[] PlaceColumns { get; init; } = [];

    /// <summary>A genome takes up to 3 MB, and the budget sets nothing aside for it.</summary>
    private const long MemoryPerGenome = 128 << 20;

    /// <summary>
    /// Their genomes fit the report's share of each thread's memory. It does not depend on the budget, as all tasks of
    /// a cluster must agree on it.
    /// </summary>
    private const int MostColumnsInScan = 4;

    private static readonly RecordSlot<SavedHits> Saved = new("top-hits", ReportJson.Default.SavedHits);
    private static readonly RecordSlot<SavedHits> Scanned = new("scanned-hits", ReportJson.Default.SavedHits);

    /// <summary>The p columns that are drawn.</summary>
    public static int Columns(JobPlan plan) => Math.Min(plan.PColumns.Length, MostColumns);

    /// <summary>
    /// Whether the scan gathers the points. Parquet gives single columns cheaply, and may be damaged in just those, so
    /// it is read again. So is text whose p-values a later stage replaces.
    /// </summary>
    public static bool ComesFromScan(JobPlan plan) =>
        plan.FirstTable.IsText
        && Columns(plan) <= MostColumnsInScan
        && plan.Options.Features.All(feature => feature.ReplacedKeys is null);

    public static void SaveScanned(Slots shard, int column, Genome genome, SavedHits hits)
    {
        genome.Save(SlotsOf(shard, column));
        SlotsOf(shard, column).Put(Scanned, hits);
    }

    public static void Gather(AdjustedRows rows, Shard shard, StatedPlaces named)
    {
        if (ComesFromScan(rows.Plan))
            CompleteScanned(rows, shard);
        else
            GatherFromInputs(rows, shard, named);
    }

    /// <summary>The profile finds the same top hits as the scan, and has their adjusted values.</summary>
    private static void CompleteScanned(AdjustedRows rows, Shard shard)
    {
        for (int column = 0; column < Columns(rows.Plan); column++)
        {
            Slots slots = SlotsOf(shard.Slots, column);
            SavedHits scanned = slots.Get(Scanned);
            IEnumerable<TopHit> hits = SaveProfile(rows, shard, column)
                .Zip(scanned.Hits, (hit, named) => hit with { Labels = named.Labels });
            slots.Put(Saved, scanned with { Hits = [.. hits] });
        }
    }

    private static void GatherFromInputs(AdjustedRows rows, Shard shard, StatedPlaces named)
    {
        // Several shards may be at work in this process.
        long memory = rows.Plan.Resources.Memory.Value * rows.Workers.Threads / rows.Plan.Budget.Threads;
        int atOnce = (int)Math.Clamp(memory / MemoryPerGenome, 1, MostColumns);
        foreach (int[] columns in Enumerable.Range(0, Columns(rows.Plan)).Chunk(atOnce))
        {
            ColumnPoints[] points = Array.ConvertAll(
                columns,
                column => new ColumnPoints(rows.Keys(shard, column), SaveProfile(rows, shard, column), new Genome())
            );
            HashSet<string> placeColumns = [];
            string? fault = ReadInputs(rows, shard, named, points, placeColumns);
            foreach ((int column, (_, List<TopHit> hits, Genome genome)) in columns.Zip(points))
            {
                genome.Save(SlotsOf(shard.Slots, column));
                SlotsOf(shard.Slots, column).Put(Saved, new SavedHits(hits, fault, [.. placeColumns]));
            }
        }
    }

    public static ReportData Load(AdjustedRows rows, int column)
    {
        var all = new ReportData(new ColumnProfile(rows.Options.Methods.Count), new Genome(), [], null);
        foreach (Shard shard in rows.Shards)
        {
            Slots slots = SlotsOf(shard.Slots, column);
            all.Profile.Merge(slots);
            all.Genome.Merge(slots);
            SavedHits saved = slots.Get(Saved);
            all = all with
            {
                Hits = [.. all.Hits.Concat(saved.Hits).OrderBy(hit => hit.Key).Take(TopHits.Count)],
                Fault = all.Fault ?? saved.Fault,
                PlaceColumns = [.. all.PlaceColumns.Union(saved.PlaceColumns)],
            };
        }
        return all;
    }

    private static Slots SlotsOf(Slots shard, int column) => shard.Within($"report{column}");

    /// <summary>Returns the top hits, which are found on the way.</summary>
    private static List<TopHit> SaveProfile(AdjustedRows rows, Shard shard, int column)
    {
        int methods = rows.Options.Methods.Count;
        BatchedRows<double> keys = rows.Keys(shard, column);
        ResultRows[] results = [.. Enumerable.Range(0, methods).Select(method => rows.Results(shard, column, method))];
        ConcurrentStack<ColumnProfile> idle = [];
        List<TopHit> best = [];
        rows.Workers.Run(
            keys.Batches,
            batch =>
            {
                (long first, int count) = keys.Batch(batch);
                using Scratch<double> raw = Scratch.Of<double>(count);
                using Scratch<double> adjusted = Scratch.Of<double>(count);
                if (!idle.TryPop(out ColumnProfile? profile))
                    profile = new ColumnProfile(methods);
                keys.Read(first, raw.Span);
                using Scratch<int> bins = Scratch.Of<int>(count);
                profile.AddRaw(raw.Span, bins.Span);
                List<TopHit> hits = TopHits.Among(raw.Span, first, methods);
                for (int method = 0; method < methods; method++)
                {
                    results[method].Read(first, adjusted.Span);
                    profile.AddAdjusted(method, bins.Span, adjusted.Span, rows.Options.Alpha);
                    foreach (TopHit hit in hits)
                        hit.Adjusted[method] = adjusted.Span[(int)(hit.Row - first)];
                }
                idle.Push(profile);
                lock (results)
                    best = TopHits.Best(best.Concat(hits));
            }
        );

        var whole = new ColumnProfile(methods);
        foreach (ColumnProfile part in idle)
            whole.Merge(part);
        whole.Save(SlotsOf(shard.Slots, column));
        return best.ConvertAll(hit => Decided(hit, rows, shard, column));
    }

    private static TopHit Decided(TopHit hit, AdjustedRows rows, Shard shard, int column)
    {
        int[] family = [0];
        rows.Groups(shard)?.Read(hit.Row, family);
        bool Passes(double key, int? method) => key <= rows.Verdict(column, method).Limit(family[0]);
        return hit with
        {
            Rejected = [.. hit.Adjusted.Select((key, method) => Passes(key, method))],
            IsBelowThreshold = rows.Options.DecidesOnRawP && Passes(hit.Key, null),
        };
    }

    /// <summary>Returns the first fault. The job only carries these columns along, so they must not stop it.</summary>
    private static string? ReadInputs(
        AdjustedRows rows,
        Shard shard,
        StatedPlaces named,
        ColumnPoints[] points,
        HashSet<string> placeColumns
    )
    {
        try
        {
            foreach (InputRows input in shard.InputRows)
                placeColumns.UnionWith(new InputPass(rows.Plan, rows.Workers, input, points).Run(named));
            return null;
        }
        catch (Tables.Messages.Fault fault)
        {
            return fault.Message;
        }
    }
}

internal sealed record SavedHits(List<TopHit> Hits, string? Fault, string[] PlaceColumns);

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(SavedHits))]
internal sealed partial class ReportJson : JsonSerializerContext;
