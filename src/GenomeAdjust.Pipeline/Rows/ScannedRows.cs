using System.Collections.Concurrent;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>
/// The rows of a job once they are scanned. Whatever an earlier stage found is read from the store when it is first
/// needed, so a stage does not know whether that one ran in this process or on another node.
/// </summary>
internal class ScannedRows
{
    private readonly SlotStore store;
    private readonly RangeSizes sizes;
    private readonly Lazy<Tally> tally;
    private readonly Lazy<double[]> stated;
    private readonly Lazy<double[]> sizesOfFamilies;
    private readonly ConcurrentDictionary<string, Lazy<object>> made = [];
    private readonly ConcurrentDictionary<int, Lack> lacks = [];

    public ScannedRows(JobPlan plan, SlotStore store, int shards, RangeSizes sizes, Workers workers)
    {
        this.store = store;
        this.sizes = sizes;
        Plan = plan;
        Workers = workers;
        Slots = new Slots(store, "job");
        Shards = Shard.All(store, plan.Pieces, shards);
        tally = new(() => Shards.Select(shard => shard.Tally).Aggregate((all, next) => all.Plus(next)));
        stated = new(() => plan.CountColumns.InInputs is null ? [] : Labels(Labelling.Groups).StatedTests);
        sizesOfFamilies = new(() => plan.CountColumns.SizesAreListed ? CountColumns.ListedSizes(this) : stated.Value);
    }

    public JobPlan Plan { get; }
    public JobOptions Options => Plan.Options;
    public Workers Workers { get; }

    /// <summary>For what a stage finds about the whole job. Each shard has slots of its own.</summary>
    public Slots Slots { get; }

    public IReadOnlyList<Shard> Shards { get; }
    public Tally Tally => tally.Value;

    /// <summary>A job with groups and without rows has none.</summary>
    public int Families => Options.IsGrouped ? Labels(Labelling.Groups).Count : 1;

    private Slot<double>? ReplacedKeys =>
        Options.Features.At<IAdjusts>().Select(part => part.ReplacedKeys).LastOrDefault(slot => slot is not null);

    /// <summary>The rows of the plan's companion, for so many of its shards at work side by side.</summary>
    public ScannedRows Companion(int atOnce = 1) =>
        Once($"companion{atOnce}", () =>
            new ScannedRows(
                Plan.Companion!,
                store.Within("companion"),
                Math.Min(Plan.Companion!.Inputs.Files.Count, Pipeline.Plan.Companion.MostShards),
                sizes,
                Workers.SharedAmong(atOnce)
            )
        );

    /// <summary>A family's true size, or 0 where that is its count of p-values.</summary>
    public long StatedTests(int family) =>
        Options.Tests ?? (Options.TestsColumn is null ? 0 : (long)sizesOfFamilies.Value.ElementAtOrDefault(family));

    /// <summary>Each family's value in <see cref="Feature.CountColumn"/>; 0 or NaN where it has none.</summary>
    public Func<int, double> CountsOfFamilies()
    {
        if (Plan.GroupTable is not { Counts: { } listed } table)
            return family => stated.Value.ElementAtOrDefault(family);
        int[] groups = table.GroupOfEachFamily(this);
        return family => family < groups.Length && groups[family] >= 0 ? listed[groups[family]] : double.NaN;
    }

    /// <summary>Something that is worked out from the store when it is first needed.</summary>
    public T Once<T>(string name, Func<T> make)
        where T : class => (T)made.GetOrAdd(name, _ => new Lazy<object>(make)).Value;

    /// <summary>What the features have found wanting in the family of a p column.</summary>
    public Lack Lacks(int column) =>
        lacks.GetOrAdd(ColumnsOfFamily(column).First(), first =>
            ColumnsOfFamily(first)
                .SelectMany(_ => Options.Features.At<IJudges>(), (own, part) => part.Lacks(this, own))
                .Aggregate(Lack.Nothing, (all, one) => all | one)
        );

    /// <summary>Whether the rows stand for their family, and are no selection of it.</summary>
    public bool IsWhole(int column) => (Lacks(column) & (Lack.LargeP | Lack.Tests)) == Lack.Nothing;

    /// <summary>
    /// Whether lambda and pi0 can be measured. They rest on the large p-values, which may also be mere bounds.
    /// </summary>
    public bool HasMeasuredBulk(int column) =>
        IsWhole(column)
        && Tally.Columns[column] is var counted
        && !(Plan.PColumns[column].TakesBounds && counted.Bounds * 2 > counted.Tested);

    /// <summary>A bound on true discoveries or a family's own p-value, or NaN where the rows cannot bear it.</summary>
    public double IfSound(int column, double figure) => Lacks(column) == Lack.Nothing ? figure : double.NaN;

    public string NameOfFamily(int family) =>
        Label.Show(Options.IsGrouped ? Labels(Labelling.Groups).All.ElementAt(family).Span : []);

    /// <summary>The names of some groups as a page shows them, by the numbers of their families.</summary>
    public Dictionary<int, string> NamesOfFamilies(IReadOnlyCollection<int> families) =>
        Labels(Labelling.Groups)
            .All.Index()
            .Where(label => families.Contains(label.Index))
            .ToDictionary(label => label.Index, label => string.Join(", ", Label.Parts(label.Item.Span)));

    /// <summary>The shards that each hold a part of a file, in its order.</summary>
    public IEnumerable<Shard> PartsOf(Input input) => Shards.Where(shard => shard.Inputs[0].File == input.File);

    /// <summary>Where a shard is a part of a file, the rows of that file before it. Otherwise 0.</summary>
    public long RowsOfEarlierParts(Shard shard) =>
        PartsOf(shard.Inputs[0]).TakeWhile(other => other != shard).Sum(other => other.Tally.Rows);

    /// <summary>What the scan found in all shards.</summary>
    public T Found<T>(Finding<T> finding) =>
        Shards.Select(shard => shard.Slots.Get(finding.Slot)).Aggregate(finding.Plus);

    /// <summary>
    /// The p-values that are adjusted: those of the input, unless a feature has replaced them. One that was only
    /// counted is NaN.
    /// </summary>
    public RowValues<double> Keys(Shard shard, int column) =>
        Plan.Demand.OnlyUpToAlpha
            ? new SmallKeys(shard.Slots, shard.BatchStarts)
            : shard.Values((ReplacedKeys ?? ScanSlots.Keys)[column]);

    /// <summary>What is left of <see cref="Keys"/> after the sort, by <see cref="Need.Discoveries"/>.</summary>
    public RowValues<double> KeysOfDiscoveries(Shard shard, int column) =>
        Plan.Demand.StoresSmallKeys ? new SmallKeys(shard.Slots, shard.BatchStarts) : Keys(shard, column);

    /// <summary>The job's labels, in the order of their numbers.</summary>
    public SavedLabels Labels(Labelling labelling) =>
        new((labelling.IsJoined(this) ? Slots : Shards[0].Slots).Within(labelling.Name));

    public StoredLabels LabelsOfRows(Shard shard, Labelling labelling)
    {
        Slots slots = shard.Slots.Within(labelling.Name);
        return new(slots, shard.BatchStarts, labelling.IsJoined(this) ? slots.Get(ScanSlots.NumbersInJob) : null);
    }

    /// <summary>Their names can spill, but some numbers of each family cannot.</summary>
    public void CheckRoomForFamilies() =>
        Plan.Budget.ReserveFamilies(
            Plan.Labellings.Sum(labelling => (long)Labels(labelling).Count),
            sizes.For(Tally.Rows * Plan.ColumnsInRound)
        );

    /// <summary>The group of each row; null where the job has no groups.</summary>
    public StoredLabels? Groups(Shard shard) => Options.IsGrouped ? LabelsOfRows(shard, Labelling.Groups) : null;

    /// <summary>
    /// The p columns that share their families with one: all where they are pooled, and otherwise just it.
    /// </summary>
    public IEnumerable<int> ColumnsOfFamily(int column) =>
        Plan.IsPooled ? Enumerable.Range(0, Plan.PColumns.Length) : [column];

    /// <summary>
    /// For each p column, a round over the rows of all shards; pooled columns share one. They are made once.
    /// </summary>
    /// <param name="name">Tells these rounds from the job's others.</param>
    /// <param name="families">How many families they have.</param>
    /// <param name="adjustment">What is done with the families of a p column.</param>
    /// <param name="input">The rows of a shard for a p column.</param>
    /// <param name="checkCounts">May refuse the families' counts before the sort.</param>
    /// <param name="neverPooled">Whether each p column has its own round in any case.</param>
    public Round[] Rounds(
        string name,
        int families,
        Func<int, Adjustment> adjustment,
        Func<Shard, int, RoundInput> input,
        Action<long[]>? checkCounts = null,
        bool neverPooled = false
    )
    {
        Round Make(int column, Func<Shard, RoundInput> rows) =>
            new($"{name}{column}", store, adjustment(column), shard => rows(Shards[shard]))
            {
                Shards = Shards.Count,
                Families = Math.Max(1, families),
                Sizes = sizes,
                Workers = Workers,
                CheckCounts = checkCounts ?? (_ => { }),
            };

        IEnumerable<int> columns = Enumerable.Range(0, Plan.PColumns.Length);
        RoundInput Pooled(Shard shard) => new PooledInput([.. columns.Select(column => input(shard, column))]);
        return Once<Round[]>(name, () =>
            Plan.IsPooled && !neverPooled
                ? [.. Enumerable.Repeat(Make(0, Pooled), Plan.PColumns.Length)]
                : [.. columns.Select(column => Make(column, shard => input(shard, column)))]
        );
    }

    /// <summary>A round over values that one task holds, such as a p-value for each group.</summary>
    public Round RoundOver(string name, Adjustment adjustment, Func<double[]> keys)
    {
        var input = new Lazy<RoundInput>(() => new ArrayInput(keys()));
        return new(name, store, adjustment, _ => input.Value) { Workers = Workers };
    }
}
