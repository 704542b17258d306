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

    /// <summary>A number for each row: by default its weight.</summary>
    public ReadOnlyMemory<double> Payload { get; init; } = options.Weights;

    /// <summary>Makes the round's rows from the caller's. It is given a way to run earlier rounds.</summary>
    public Func<RoundInput, Func<Adjustment, RoundInput, Round>, RoundInput> Prepare { get; init; } = (rows, _) => rows;

    /// <summary>The round lasts only as long as <paramref name="read"/> takes.</summary>
    public unsafe T Run<T>(ReadOnlySpan<double> p, Func<Round, T> read)
    {
        using var store = new PagedStore(new MemoryPages());
        int rounds = 0;
        Round Finished(Adjustment done, RoundInput rows)
        {
            var round = new Round($"call{rounds++}", store, done, _ => rows)
            {
                Families = Families,
                Sizes = options.Sizes,
                Workers = new Workers(options.Threads, options.CancellationToken),
                CheckCounts = CheckCounts,
            };
            round.Run();
            return round;
        }

        try
        {
            fixed (double* values = p)
            {
                var input = new PinnedInput(values, p.Length, options.Scale, Payload) { Families = FamilyOfRow };
                return read(
                    Finished(adjustment with { StatedTests = _ => options.Tests ?? 0 }, Prepare(input, Finished))
                );
            }
        }
        finally
        {
            if (Math.Max(p.Length, Families) > options.Sizes.Least)
                Scratch.ReleaseIdle();
        }
    }
}
