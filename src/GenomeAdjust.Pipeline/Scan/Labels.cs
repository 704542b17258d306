using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// The groups or sets of a batch, a shard or the job, each with the size that a column states for it.
/// </summary>
internal sealed class Labels : IDisposable
{
    private readonly List<double> statedTests = [];

    public DistinctValues Table { get; } = new();

    public long Bytes => Table.Bytes + 2L * sizeof(double) * statedTests.Count;

    public ReadOnlySpan<double> AllStatedTests => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(statedTests);

    /// <summary>0 where none is stated.</summary>
    public double StatedTests(int number) => number < statedTests.Count ? statedTests[number] : 0;

    /// <summary>False where another size was stated before.</summary>
    public bool TryState(int number, double tests)
    {
        if (tests == 0)
            return true;
        while (statedTests.Count <= number)
            statedTests.Add(0);
        if (statedTests[number] == 0)
            statedTests[number] = tests;
        return statedTests[number] == tests;
    }

    public int Add(ReadOnlySpan<byte> label, double tests)
    {
        int number = Table.Add(label);
        return TryState(number, tests)
            ? number
            : throw Fault.BadData(
                $"The column of --tests-column or --effective-tests gives {Label.Show(label)} two sizes, "
                    + $"{StatedTests(number)} and {tests}. "
                    + "It must be the same throughout a family; name the families with --by."
            );
    }

    /// <summary>Returns the number here of each of the others.</summary>
    public int[] AddAll(Labels others)
    {
        int[] numbers = new int[others.Table.Count];
        for (int other = 0; other < numbers.Length; other++)
        {
            if (other + DistinctValues.LookAhead < numbers.Length)
                Table.Expect(others.Table[other + DistinctValues.LookAhead]);
            numbers[other] = Add(others.Table[other], others.StatedTests(other));
        }
        return numbers;
    }

    public void Dispose() => Table.Dispose();
}
