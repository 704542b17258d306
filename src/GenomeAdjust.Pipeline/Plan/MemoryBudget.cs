using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>Where the rows of a job lie between its stages.</summary>
internal enum Medium
{
    Memory,
    Disk,
}

/// <summary>A job does not fit its memory. One that had only a share of it may be tried again with all.</summary>
internal sealed class BudgetFault(string message) : Fault(FaultKind.Usage, message);

/// <summary>
/// Divides a limit on resident memory. After what the program itself takes, half is for the threads' buffers. The
/// rest holds rows, and the names of the groups where there are any, until they spill.
/// </summary>
internal sealed class MemoryBudget
{
    /// <summary>
    /// Keys, order, two sort buffers, results and a hull, for a range that came out half again as large as planned.
    /// </summary>
    private const int SortBytesPerRow = 100;

    private const long Megabyte = 1 << 20;
    private const double LabelShare = 0.7;

    /// <summary>
    /// Code, stacks and the youngest generation of the heap. A just-in-time compiler needs room of its own.
    /// </summary>
    public static readonly long Program =
        (System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeCompiled ? 110 : 32) * Megabyte;

    private readonly Limit limit;
    private readonly long half;
    private readonly long perThread;
    private readonly long perFamily;
    private readonly int resultColumns;
    private long labelBytes;
    private long tidyHeap;

    public MemoryBudget(Resources resources, MemoryDemand demand)
    {
        limit = resources.Memory;
        half = (resources.Memory.Value - Program) / 2;
        resultColumns = demand.NewColumns;
        perThread = demand.PerThread;
        perFamily = demand.PerFamily;
        Threads = (int)Math.Clamp(half / perThread, 1, resources.Threads.Value);
        ForLabels = demand.HasLabels ? (long)(half * LabelShare) : 0;
    }

    /// <summary>As many of those allowed as the memory has room for.</summary>
    public int Threads { get; }

    public long ForLabels { get; }

    /// <summary>Whether the buffers would fit even if they took several times what they are counted for.</summary>
    public bool IsAmple => half >= 4 * perThread * Threads + 128 * Megabyte;

    /// <summary>
    /// Some is left over: the last page of 2 MB may be mostly empty, and the heap keeps what the checks of each input
    /// have left until it is next collected.
    /// </summary>
    public long ForRows => Math.Max(0, half - ForLabels - 10 * Megabyte);

    /// <summary>Whether every thread can hold so much beside its buffers.</summary>
    public bool HasRoomOnEachThread(long bytes) => (perThread + bytes) * Threads <= half;

    public void Check()
    {
        if (half < perThread)
            throw TooSmall(perThread, "This job");
    }

    /// <summary>Refuses a part of an input that no thread could hold.</summary>
    public void Reserve(long bytes, string what)
    {
        if (bytes > Math.Max(perThread, half / Math.Min(Threads, 2)))
            throw TooSmall(bytes * Math.Min(Threads, 2), $"Reading {what}");
    }

    /// <summary>
    /// The collector would let the heap double before it looks for garbage. This has it return what it can to the
    /// system once the heap has grown by a small part of the limit.
    /// </summary>
    public void Tidy()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > tidyHeap + Math.Max(6 * Megabyte, limit.Value / 32))
            GiveBack();
    }

    public void GiveBack()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        tidyHeap = GC.GetTotalMemory(forceFullCollection: false);
    }

    /// <summary>Counts what a scan holds beyond what it held before. False once the labels should spill.</summary>
    public bool TryHoldLabels(long more) => Interlocked.Add(ref labelBytes, more) <= ForLabels;

    /// <summary>What is left for the names of some labels, beside so many bytes for each that cannot spill.</summary>
    public long RoomForNames(long labels, int bytesForEach) =>
        ForLabels + half / 2 - labels * bytesForEach is var room && room >= half / 4 && labels <= Array.MaxLength
            ? room
            : throw TooSmall((long)(labels * bytesForEach / (LabelShare + 0.25)), "Numbering so many groups");

    /// <summary>After the scan, families may take the room of their names, and what the threads leave.</summary>
    public void ReserveFamilies(long families, int rangeRows)
    {
        long needed = families * perFamily + Threads * Math.Max(perThread, (long)rangeRows * SortBytesPerRow);
        if (families * perFamily > ForLabels && needed > ForLabels + half)
            throw TooSmall((long)(needed / (1 + LabelShare)), $"Keeping count of {families:N0} groups");
    }

    public RangeSizes Sizes(long rows, Medium medium)
    {
        // While results are written, up to three blocks of each column are held.
        long perRow = Math.Max(Threads * SortBytesPerRow, 32L * resultColumns + 16L * Threads);
        var sizes = new RangeSizes(
            Most: (int)Math.Min(half / perRow, 1 << 24),
            Piece: medium == Medium.Disk ? 2048 : 128
        );
        return rows / RangeSizes.MostRanges <= Math.Max(sizes.Most, sizes.Least)
            ? sizes
            : throw TooSmall(rows / RangeSizes.MostRanges * perRow, $"Sorting {rows:N0} rows");
    }

    private BudgetFault TooSmall(long neededHalf, string what) =>
        new(
            $"{what} needs at least {Wording.Size(Program + 2 * neededHalf)} of memory, and {limit.Source} allows "
                + $"{Wording.Size(limit.Value)}. Raise --memory."
        );
}
