using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust;

/// <summary>A round over a caller's p-values, in memory.</summary>
internal sealed class LibraryRound(Adjustment adjustment, AdjustOptions options)
{
    /// <summary>Runs a round over some rows to its end.</summary>
    public delegate Round Runner(Adjustment adjustment, RoundInput rows);

    public int Families { get; init; } = 1;

    /// <summary>Empty where all rows are one family.</summary>
    public int[] FamilyOfRow { get; init; } = [];

    public Action<long[]> CheckCounts { get; init; } = _ => { };

    /// <summary>A number for each row: by default its weight.</summary>
    public ReadOnlyMemory<double> Payload { get; init; } = options.Weights;

    /// <summary>Makes the round's rows from the caller's. It is given a way to run earlier rounds.</summary>
    public Func<RoundInput, Runner, RoundInput>? Prepare { get; init; }

    /// <summary>
    /// Writes the first method's results on the caller's scale, and shows the round to <paramref name="review"/>.
    /// </summary>
    public unsafe void Run(ReadOnlySpan<double> p, Span<double> adjusted, Action<Round> review)
    {
        fixed (double* pinned = adjusted)
        {
            double* start = pinned;
            int length = adjusted.Length;
            Run(p, round =>
            {
                round.ReadAll(0, new Span<double>(start, length), options.Scale);
                review(round);
                return length;
            });
        }
    }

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
                    Finished(
                        adjustment with
                        {
                            StatedTests = _ => options.Tests ?? 0,
                        },
                        Prepare?.Invoke(input, Finished) ?? input
                    )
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
