using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Engine;

/// <summary>How a stage divides into tasks.</summary>
internal enum Spread
{
    Once,
    ByShard,
    ByRange,

    /// <summary>By the files that a job scans beside its inputs.</summary>
    ByCompanion,
}

/// <summary>Which of a stage's tasks is being run.</summary>
internal readonly record struct Assignment(int Task, int Tasks)
{
    public static Assignment All => new(0, 1);
}

internal sealed record RoundStage(string Name, Spread Spread, Action<Round, Assignment> Run);

/// <summary>
/// One pass of all rows through the sort. The rows come in shards: one or several locally, and one for each task on a
/// cluster.
/// After its stages, its <see cref="Route"/> gives the adjusted keys in the rows' own order.
/// </summary>
internal sealed class Round
{
    private readonly Lazy<RangePlan> plan;
    private readonly Lazy<PieceIndex> pieces;
    private readonly Lazy<Route> route;

    /// <param name="name">Keeps its slots apart from those of other rounds.</param>
    /// <param name="store">Where its stages leave their results.</param>
    /// <param name="adjustment">What is to be done with each family.</param>
    /// <param name="input">Gives the rows of a shard.</param>
    public Round(string name, SlotStore store, Adjustment adjustment, Func<int, RoundInput> input)
    {
        Name = name;
        Store = store;
        Adjustment = adjustment;
        Input = input;
        plan = new(() => RangePlan.Load(this));
        pieces = new(() => new PieceIndex(this));
        route = new(() => Route.Load(this));
    }

    /// <summary>The stages that order the rows. They speak only through the store.</summary>
    public static IReadOnlyList<RoundStage> Sorting { get; } =
    [
        new("count", Spread.ByShard, (round, assigned) => Census.Take(round, assigned.Task)),
        new("plan", Spread.Once, (round, _) => RangePlan.Make(round)),
        new("partition", Spread.ByShard, (round, assigned) => round.Route.Partition(assigned.Task)),
        new("sort", Spread.ByRange, (round, assigned) => round.Route.Sort(assigned)),
    ];

    /// <summary>Those that also measure the families.</summary>
    public static IReadOnlyList<RoundStage> Measuring { get; } =
    [.. Sorting, new("carry", Spread.Once, (round, _) => round.Route.Carry())];

    /// <summary>All stages of a round that has methods.</summary>
    public static IReadOnlyList<RoundStage> Adjusting { get; } =
    [.. Measuring, new("adjust", Spread.ByRange, (round, assigned) => round.Route.Adjust(assigned))];

    public string Name { get; }
    public SlotStore Store { get; }
    public Adjustment Adjustment { get; }
    public Func<int, RoundInput> Input { get; }
    public int Shards { get; init; } = 1;
    public int Families { get; init; } = 1;
    public RangeSizes Sizes { get; init; } = new();
    public Workers Workers { get; init; } = new(1);

    /// <summary>Is shown each family's count before the sort, and may refuse it by throwing.</summary>
    public Action<long[]> CheckCounts { get; init; } = _ => { };

    public RangePlan Plan => plan.Value;
    public PieceIndex Pieces => pieces.Value;
    public Route Route => route.Value;
    public int Methods => Adjustment.Procedures.Count;

    /// <summary>The sizes of all families, with the tests that were filtered out.</summary>
    public long Tests => Enumerable.Range(0, Families).Sum(family => Adjustment.Tests(family, Plan.Counts[family]));

    public Stored<T> Get<T>(Slot<T> slot)
        where T : unmanaged => Store.Get(slot.Of(Name));

    public void Put<T>(Slot<T> slot, params ReadOnlySpan<T> values)
        where T : unmanaged => Store.Put(slot.Of(Name), values);

    public void Drop<T>(Slot<T> slot)
        where T : unmanaged => Store.Drop(slot.Of(Name));

    /// <summary>Runs every stage in this process, for a round of one shard.</summary>
    public void Run()
    {
        foreach (RoundStage stage in Adjustment.OnlySorts ? Sorting : Adjusting)
            stage.Run(this, Assignment.All);
    }

    /// <summary>The tasks of a stage take the ranges in turn.</summary>
    public void ForEachRange(Assignment assigned, Action<int> body) =>
        Workers.Run(
            (Plan.Ranges.Length - assigned.Task + assigned.Tasks - 1) / assigned.Tasks,
            turn => body(assigned.Task + turn * assigned.Tasks)
        );
}
