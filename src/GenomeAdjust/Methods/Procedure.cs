using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Methods;

/// <summary>Consecutive ranks of one family, in ascending order.</summary>
/// <param name="keys">The p-values, divided by their weights where there are any.</param>
/// <param name="ranksBelow">How many of the family's p-values come before this slice.</param>
/// <param name="tests">The family's size, which counts the tests that were filtered out.</param>
internal readonly ref struct Slice(ReadOnlySpan<double> keys, long ranksBelow, long tests)
{
    public ReadOnlySpan<double> Keys { get; } = keys;

    /// <summary>Empty, or the weight of each key.</summary>
    public ReadOnlySpan<double> Weights { get; init; }

    /// <summary>
    /// The p-values before any division, which multiplying by the weights would not give back exactly.
    /// </summary>
    public ReadOnlySpan<double> Raw { get; init; } = keys;

    /// <summary>The number of its family.</summary>
    public int Family { get; init; }

    public long RanksBelow => ranksBelow;
    public long Tests => tests;

    public long Rank(int index) => ranksBelow + index + 1;
}

/// <summary>Where a slice's survey is stored.</summary>
internal readonly record struct SurveyNote(SlotStore Store, Slot<byte> Slot)
{
    public void Keep<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => Store.Put(Slot, MemoryMarshal.AsBytes(values));
}

/// <summary>The rows whose adjusted values must be right.</summary>
internal enum Wanted
{
    EveryRow,

    /// <summary>Those that any of the methods rejects. The others may get any value above alpha.</summary>
    Discoveries,
}

/// <summary>What a slice knows of the other slices of its family.</summary>
internal sealed record Neighbours(int Index, IReadOnlyList<Blob> Surveys, Blob Carried);

/// <summary>
/// A way to adjust a family. One that is too large to sort at once is cut into slices: each is surveyed by itself,
/// one small step carries the findings between them, and each is then adjusted by itself.
/// </summary>
internal abstract class Procedure
{
    /// <summary>Whether a result is just the p-value times the family's size.</summary>
    public virtual bool IsBonferroni => false;

    /// <summary>Keeps what the other slices need to know of this one.</summary>
    public virtual void Survey(in Slice slice, SurveyNote note) => note.Keep<byte>([]);

    /// <summary>What the slices need to know, from the surveys of all in order.</summary>
    public virtual ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family) => ArrayBlob.Empty;

    /// <summary>
    /// Writes the adjusted keys. <paramref name="neighbours"/> is null where the slice is the whole family.
    /// </summary>
    public abstract NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    );

    /// <summary>Whether it has the two members below, and a sparse family is likely to have a short tail.</summary>
    public virtual bool CanHaveTail(Wanted wanted) => false;

    /// <summary>
    /// How many of the first buckets need results of their own. None of the others can hold a discovery, and for
    /// <see cref="Wanted.EveryRow"/> all of them have the result of the largest p-value.
    /// </summary>
    public virtual int Tail(Outline family, double alpha, Wanted wanted) => throw new NotSupportedException();

    /// <summary>Opens the later buckets on which the results of a tail depend.</summary>
    public virtual void OpenBeyond(int tail, Outline family) => throw new NotSupportedException();
}

/// <summary>What a procedure found out about the true null hypotheses on its way.</summary>
/// <param name="Share">pi0, for the adaptive procedures.</param>
/// <param name="LargestSet">Hommel's j, for the robust procedure.</param>
internal readonly record struct NullEstimate(double Share, double LargestSet)
{
    /// <summary>Whether straight lines have taken the place of the local FDR's spline.</summary>
    public bool IsWithoutSpline { get; init; }

    public static NullEstimate None => new(double.NaN, double.NaN);
}
