using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>Reads the inputs of a shard, and stores the key, weight, group and set of every row.</summary>
internal sealed class ShardScan : IDisposable
{
    /// <summary>
    /// A check against the statistics reads the first rows again, so many inputs are checked in part.
    /// </summary>
    private const int MostInputsChecked = 32;

    private const int MostColumnsChecked = 16;
    private readonly Job job;
    private readonly Shard shard;
    private readonly Tally tally = new();
    private readonly TextTypes types = new([]);
    private readonly Labels groups = new();
    private readonly Labels sets = new();
    private readonly List<long> starts = [0];
    private readonly long totalBytes;
    private long bytesRead;

    private ShardScan(Job job, Shard shard) =>
        (this.job, this.shard, totalBytes) = (job, shard, shard.Inputs.Sum(input => input.File.Length));

    private BlobStore Store => job.Store;

    public static void Run(Job job, Shard shard)
    {
        using var scan = new ShardScan(job, shard);
        OrderedWork.Run(job.Workers, scan.Steps());
        scan.Save();
    }

    public void Dispose()
    {
        groups.Dispose();
        sets.Dispose();
    }

    private IEnumerable<Step> Steps()
    {
        int batches = 0;
        tally.Columns = [.. job.Plan.PColumns.Select(_ => ColumnTally.None)];
        tally.OwnAdjustments = [.. job.Plan.PColumns.Select(_ => OwnAdjustment.None)];
        int spacing = (job.Plan.Inputs.Files.Count - 1) / MostInputsChecked + 1;
        HashSet<Input> toCheck = [.. job.Plan.Inputs.Files.Where((_, index) => index % spacing == 0)];
        foreach (Input input in shard.Inputs)
        {
            var columns = new ScanColumns(job.Plan, input, job.Plan.Open(input));
            yield return OrderedWork.InOrder(() => tally.InputRows.Add(0));
            if (toCheck.Contains(input))
                yield return () => CheckStatistics(columns.Table);
            foreach (Func<Batch> load in columns.Table.Read(columns.Read))
            {
                int number = batches++;
                yield return () => Scan(columns, load, number);
            }
            yield return OrderedWork.InOrder(input.File.CheckUnchanged);
        }
    }

    private Action CheckStatistics(Table table)
    {
        Warning[] found =
        [
            .. job
                .Plan.PColumns.Take(MostColumnsChecked)
                .Select(column => StatisticCheck.Disagreement(table, column))
                .OfType<Warning>(),
        ];
        return () => Array.ForEach(found, job.Plan.Warnings.Add);
    }

    private Action Scan(ScanColumns columns, Func<Batch> load, int number)
    {
        using Batch batch = load();
        var scan = new BatchScan(job.Plan, columns, batch);
        scan.NoteOwnAdjustments(tally.OwnAdjustments);
        void Put<T>(string name, ReadOnlySpan<T> values)
            where T : unmanaged => Store.Put(StoredRows<int>.BlobName(name, number), values);
        Labels? Number(string name, bool wanted, bool asSets)
        {
            Labels? labels = wanted ? new Labels() : null;
            if (labels is not null)
                Put<LabelRun>(name, scan.Number(labels, asSets));
            return labels;
        }

        for (int c = 0; c < scan.Keys.Length; c++)
            Put<double>(shard.KeysName(c), scan.Keys[c].Span);
        if (columns.Weights is not null)
            Put<double>(shard.WeightsName, scan.Weights());
        Labels? inGroups = Number(shard.GroupsName, job.Plan.HasGroupLabels, asSets: false);
        Labels? inSets = Number(shard.SetsName, columns.Set is not null, asSets: true);
        foreach (Source source in columns.Typed)
            types.Observe(source.Of(batch));
        return () =>
        {
            starts.Add(starts[^1] + batch.Rows);
            tally.InputRows[^1] += batch.Rows;
            tally.Add(scan.Tally);
            Merge(groups, inGroups, shard.GroupsName, number);
            Merge(sets, inSets, shard.SetsName, number);
            job.Progress.Fraction = (double)(bytesRead += batch.FileBytes) / totalBytes;
            job.Plan.Budget.HoldGroups(
                groups.Bytes + sets.Bytes,
                (long)((groups.Bytes + sets.Bytes) * 1.1 / Math.Max(job.Progress.Fraction, 1e-6))
            );
        };
    }

    private void Merge(Labels all, Labels? ofBatch, string name, int batch)
    {
        if (ofBatch is null)
            return;
        using (ofBatch)
            Store.Put<int>(StoredLabels.NumbersName(name, batch), all.AddAll(ofBatch));
    }

    private void Save()
    {
        tally.Types = new(types.ByName);
        tally.Save(Store, shard.TallyName);
        Store.Put<long>(shard.StartsName, [.. starts]);
        groups.Save(Store, shard.GroupsName + "/labels");
        sets.Save(Store, shard.SetsName + "/labels");
    }
}
