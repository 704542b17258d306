using System.Collections.Concurrent;
using GenomeAdjust.Families;
using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Outputs;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Ranges;

namespace GenomeAdjust.Pipeline;

/// <summary>
/// What the stages of a job work on. Whatever an earlier stage found is read from the store when it is first needed,
/// so a stage does not know whether that one ran in this process or on another node.
/// </summary>
internal sealed class Job
{
    private readonly Lazy<JobOutputs> outputs;
    private readonly Lazy<Tally> tally;
    private readonly Lazy<long[]> statedTests;
    private readonly Lazy<Round[]> main;
    private readonly Lazy<Round[]> control;
    private readonly Lazy<Round[]> sets;
    private readonly ConcurrentDictionary<(int Column, int Method), double> levels = [];

    public Job(JobPlan plan, BlobStore store, int shards, RangeSizes sizes, CancellationToken cancellation)
    {
        Plan = plan;
        Store = store;
        Workers = new Workers(plan.Budget.Threads, cancellation);
        outputs = new(() => new JobOutputs(plan));
        int inputs = plan.Inputs.Files.Count;
        Shards =
        [
            .. plan
                .Inputs.Files.Index()
                .GroupBy(input => (int)((long)input.Index * shards / inputs), input => input.Item)
                .Select(group => new Shard(store, group.Key, [.. group], isOnlyShard: shards == 1)),
        ];
        tally = new(() =>
            Shards.Aggregate(
                new Tally(),
                (all, shard) =>
                {
                    all.Add(shard.Tally);
                    return all;
                }
            )
        );
        statedTests = new(() => Labels.SavedTests(store, GroupLabels));

        Round[] Rounds(string name, string labels, Func<int, Adjustment> adjustment, bool weighted = false) =>
            [
                .. plan.PColumns.Select(
                    (_, column) =>
                        new Round($"{name}{column}", store, adjustment(column))
                        {
                            Shards = shards,
                            Families = Math.Max(1, LabelTable.CountSaved(store, labels)),
                            Weighted = weighted,
                            Sizes = sizes,
                            Workers = Workers,
                        }
                ),
            ];
        main = new(() => Rounds("main", GroupLabels, _ => MainAdjustment(), weighted: Options.Weights is not null));
        control = new(() =>
            Rounds(
                "control",
                GroupLabels,
                _ => new Adjustment([], Options.Alpha, OptionalFacts.None) { StatedTests = StatedTests }
            )
        );
        sets = new(() => Rounds("sets", SetLabels, column => SetBounds.Adjustment(this, column)));
    }

    public JobPlan Plan { get; }
    public BlobStore Store { get; }
    public Workers Workers { get; }
    public JobOutputs Outputs => outputs.Value;
    public IReadOnlyList<Shard> Shards { get; }
    public JobProgress Progress { get; init; } = new();

    /// <summary>The seconds that each stage has taken.</summary>
    public List<(string Stage, double Seconds)> Times { get; } = [];

    public JobOptions Options => Plan.Options;
    public Tally Tally => tally.Value;

    /// <summary>For each p column, the round that adjusts it.</summary>
    public Round[] Main => main.Value;

    /// <summary>For each p column, the round that finds the medians for genomic control.</summary>
    public Round[] Control => control.Value;

    /// <summary>For each p column, the round in which the sets are the families.</summary>
    public Round[] Sets => sets.Value;

    /// <summary>The name under which the job's groups are saved. A single shard's are the job's.</summary>
    public string GroupLabels => Shards.Count == 1 ? Shards[0].GroupsName + "/labels" : "groups";

    public string SetLabels => Shards.Count == 1 ? Shards[0].SetsName + "/labels" : "sets";

    public int Families => Options.IsGrouped ? LabelTable.CountSaved(Store, GroupLabels) : 1;

    /// <summary>The p-values that were adjusted, which are those after genomic control where there is any.</summary>
    public StoredRows<double> Keys(Shard shard, int column) => shard.Keys(column, deflated: Options.GenomicControl);

    public ResultRows Adjusted(Shard shard, int column, int method) => new(Main[column], shard.Index, method);

    /// <summary>A row is a discovery where its adjusted p-value is at most this. NaN lets no row pass.</summary>
    public double Level(int column, int method) =>
        Options.Across is null
            ? Options.Alpha
            : levels.GetOrAdd((column, method), _ => TwoLevel.Level(this, column, method));

    private long StatedTests(int family) =>
        Options.Tests ?? (family < statedTests.Value.Length ? statedTests.Value[family] : 0);

    private Adjustment MainAdjustment()
    {
        bool keepOutcomes = !Options.IsGrouped || Options.GroupSummary is not null || Options.Sets is not null;
        OptionalFacts facts =
            !Options.IsGrouped ? OptionalFacts.GlobalTests | OptionalFacts.Pi0
            : keepOutcomes ? OptionalFacts.GlobalTests
            : OptionalFacts.None;
        var settings = new MethodSettings(
            Options.Alpha,
            Options.Weights is not null,
            Options.Pi0,
            Options.Permutations is null ? null : Permutations.Load(Store)
        );
        return settings.For(Options.Methods.Select(chosen => chosen.Method), facts) with
        {
            StatedTests = StatedTests,
            KeepOutcomes = keepOutcomes,
        };
    }
}
