using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust;

/// <summary>A round over a caller's p-values, in memory.</summary>
internal sealed class LibraryRound(Adjustment adjustment, AdjustOptions options)
{
    public int Families { get; init; } = 1;

    /// <summary>Empty where all rows are one family.</summary>
    public int[] FamilyOfRow { get; init; } = [];

    public Action<long[]> CheckCounts { get; init; } = _ => { };

    /// <summary>The round lasts only as long as <paramref name="read"/> takes.</summary>
    public unsafe T Run<T>(ReadOnlySpan<double> p, Func<Round, T> read)
    {
        using var store = new PagedStore(new MemoryPages());
        try
        {
            fixed (double* values = p)
            {
                var input = new PinnedInput(values, p.Length, options.Scale, options.Weights)
                {
                    Families = FamilyOfRow,
                };
                var round = new Round(
                    "call",
                    store,
                    adjustment with
                    {
                        StatedTests = _ => options.Tests ?? 0,
                    },
                    _ => input
                )
                {
                    Families = Families,
                    Sizes = options.Sizes,
                    Workers = new Workers(options.Threads, options.CancellationToken),
                    CheckCounts = CheckCounts,
                };
                round.Run();
                return read(round);
            }
        }
        finally
        {
            if (Math.Max(p.Length, Families) > options.Sizes.Least)
                Scratch.ReleaseIdle();
        }
    }
}
