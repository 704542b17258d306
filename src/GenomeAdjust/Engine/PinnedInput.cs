using System.Diagnostics;
using GenomeAdjust.Foreign;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>
/// A caller's p-values as the rows of a round. The pointer must lead to <c>length</c> values, which stay pinned for
/// as long as the round runs.
/// </summary>
internal sealed unsafe class PinnedInput(
    double* values,
    int length,
    PValueScale scale,
    ReadOnlyMemory<double> allPayload
) : RoundInput(length)
{
    /// <summary>The family of each row, where there are several.</summary>
    public int[] Families { get; init; } = [];

    public static double[] ToKeys(ReadOnlySpan<double> p, string argument, PValueScale scale = PValueScale.P)
    {
        double[] keys = p.ToArray();
        long rounded = 0;
        int invalid = Scales.ToKeys(keys, scale, ref rounded);
        return invalid < 0 ? keys : throw NoPValue(argument, invalid, p[invalid]);
    }

    /// <summary>The same, where no value may be missing.</summary>
    public static double[] ToCompleteKeys(ReadOnlySpan<double> p, string argument) =>
        ToKeys(p, argument) is var keys && Array.FindIndex(keys, double.IsNaN) is >= 0 and var missing
            ? throw NoPValue(argument, missing, p[missing])
            : keys;

    public override void ReadKeys(long firstRow, Span<double> keys)
    {
        Debug.Assert(firstRow >= 0 && firstRow + keys.Length <= Rows);
        new ReadOnlySpan<double>(values + firstRow, keys.Length).CopyTo(keys);
        long rounded = 0;
        int invalid = Scales.ToKeys(keys, scale, ref rounded);
        if (invalid >= 0)
            throw NoPValue("p", firstRow + invalid, keys[invalid]);
    }

    public override void ReadFamilies(long firstRow, Span<int> families) =>
        Families.AsSpan((int)firstRow, families.Length).CopyTo(families);

    public override void ReadPayload(long firstRow, Span<double> payload) =>
        allPayload.Span.Slice((int)firstRow, payload.Length).CopyTo(payload);

    private static ArgumentOutOfRangeException NoPValue(string argument, long index, double value) =>
        new ArgumentOutOfRangeException(argument, value, $"Element {index} is not a p-value.").Blaming(
            argument == "permuted" ? "null" : argument,
            new(index, value, "that is no p-value")
        );
}
