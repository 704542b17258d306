using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Engine.Routes;

/// <summary>Gives one method's adjusted keys for a block of a shard, NaN where a row is no test.</summary>
internal delegate void BlockReader(int block, Span<double> adjusted);

/// <summary>
/// The way that a round takes from its plan to its results. The shortcuts give the same bits as the full sort, and
/// leave their outcomes in the same slots, as those of a single range.
/// </summary>
internal abstract class Route
{
    private static readonly Slot<Kind> Chosen = new("route");

    private enum Kind
    {
        FullSort,
        TailSort,
        NoSort,
    }

    /// <summary>Chooses the shortest route for families of these sizes, and returns whether it is a shortcut.</summary>
    public static bool ChooseShortcut(Round round, long[] counts)
    {
        Kind kind =
            NoSort.Suits(round) ? Kind.NoSort
            : TailSort.TryPlan(round, counts[0]) ? Kind.TailSort
            : Kind.FullSort;
        round.Put(Chosen, kind);
        return kind != Kind.FullSort;
    }

    public static Route Load(Round round) =>
        round.Get(Chosen).Single() switch
        {
            Kind.NoSort => new NoSort(round),
            Kind.TailSort => new TailSort(round),
            _ => new FullSort(round),
        };

    public abstract void Partition(int shard);

    public virtual void Sort(Assignment assigned) { }

    public abstract void Carry();

    public virtual void Adjust(Assignment assigned) { }

    public abstract BlockReader Results(int shard, int method);

    private sealed class FullSort(Round round) : Route
    {
        public override void Partition(int shard) => Engine.Partition.Run(round, shard);

        public override void Sort(Assignment assigned) => RangeSort.Run(round, assigned);

        public override void Carry() => RangeCarry.Run(round);

        public override void Adjust(Assignment assigned) => RangeFinish.Run(round, assigned);

        public override BlockReader Results(int shard, int method) => new ResultReader(round, shard, method).ReadBlock;
    }
}
