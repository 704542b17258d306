using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Report.Gathering;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Report;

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

    public static void Gather(Job job, Shard shard)
    {
        int atOnce = (int)Math.Clamp(job.Plan.Resources.Memory.Value / MemoryPerGenome, 1, MostColumns);
        foreach (int[] columns in Enumerable.Range(0, Math.Min(job.Plan.PColumns.Length, MostColumns)).Chunk(atOnce))
        {
            ColumnPoints[] points = Array.ConvertAll(
                columns,
                column => new ColumnPoints(job.Keys(shard, column), SaveProfile(job, shard, column), new Genome())
            );
            HashSet<string> placeColumns = [];
            string? fault = ReadInputs(job, shard, points, placeColumns);
            foreach ((int column, (_, List<TopHit> hits, Genome genome)) in columns.Zip(points))
            {
                genome.Save(job.Store, Name(shard, column, "genome"));
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(
                    new(hits, fault, [.. placeColumns]),
                    ReportJson.Default.SavedHits
                );
                job.Store.Put<byte>(Name(shard, column, "hits"), json);
            }
        }
    }

    public static ReportData Load(Job job, int column)
    {
        var all = new ReportData(new ColumnProfile(job.Options.Methods.Count), new Genome(), [], null);
        foreach (Shard shard in job.Shards)
        {
            all.Profile.Merge(job.Store, Name(shard, column, "profile"));
            all.Genome.Merge(job.Store, Name(shard, column, "genome"));
            byte[] json = job.Store.Get(Name(shard, column, "hits")).ToArray<byte>();
            SavedHits saved = JsonSerializer.Deserialize(json, ReportJson.Default.SavedHits)!;
            all = all with
            {
                Hits = [.. all.Hits.Concat(saved.Hits).OrderBy(hit => hit.Key).Take(TopHits.Count)],
                Fault = all.Fault ?? saved.Fault,
                PlaceColumns = [.. all.PlaceColumns.Union(saved.PlaceColumns)],
            };
        }
        return all;
    }

    private static string Name(Shard shard, int column, string what) => shard.Name($"report{column}/{what}");

    /// <summary>Returns the top hits, which are found on the way.</summary>
    private static List<TopHit> SaveProfile(Job job, Shard shard, int column)
    {
        (RangePlan plan, int methods) = (job.Main[column].Plan, job.Options.Methods.Count);
        StoredRows<double> keys = job.Keys(shard, column);
        ResultRows[] results = [.. Enumerable.Range(0, methods).Select(method => job.Adjusted(shard, column, method))];
        ConcurrentStack<ColumnProfile> idle = [];
        List<TopHit> best = [];
        job.Workers.Run(
            plan.Blocks(shard.Index),
            block =>
            {
                (long first, int rows) = ((long)block * plan.BlockRows, plan.RowsIn(shard.Index, block));
                using Scratch<double> raw = Scratch.Of<double>(rows);
                using Scratch<double> adjusted = Scratch.Of<double>(rows);
                if (!idle.TryPop(out ColumnProfile? profile))
                    profile = new ColumnProfile(methods);
                keys.Read(first, raw.Span);
                using Scratch<int> bins = Scratch.Of<int>(rows);
                profile.AddRaw(raw.Span, bins.Span);
                List<TopHit> hits = TopHits.Among(raw.Span, first, methods);
                for (int method = 0; method < methods; method++)
                {
                    results[method].Read(first, adjusted.Span);
                    profile.AddAdjusted(method, bins.Span, adjusted.Span, job.Options.Alpha);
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
        whole.Save(job.Store, Name(shard, column, "profile"));
        return best;
    }

    /// <summary>Returns the first fault. The job only carries these columns along, so they must not stop it.</summary>
    private static string? ReadInputs(Job job, Shard shard, ColumnPoints[] points, HashSet<string> placeColumns)
    {
        try
        {
            foreach (((Input input, long firstRow), long rows) in shard.InputStarts.Zip(shard.Tally.InputRows))
                placeColumns.UnionWith(new InputPass(job, input, firstRow, rows, points).Run());
            return null;
        }
        catch (JobException fault)
        {
            return fault.Message;
        }
    }
}

internal sealed record SavedHits(List<TopHit> Hits, string? Fault, string[] PlaceColumns);

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(SavedHits))]
internal sealed partial class ReportJson : JsonSerializerContext;
