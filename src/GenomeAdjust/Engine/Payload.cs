using GenomeAdjust.Methods;

namespace GenomeAdjust.Engine;

/// <summary>
/// A number for each row that travels with its p-value through the sort, such as a weight. The engine only carries it;
/// this says what it means.
/// </summary>
internal abstract class Payload
{
    /// <summary>Makes the keys that the rows are sorted by. A row whose p-value is NaN must get NaN.</summary>
    public abstract void MakeKeys(ReadOnlySpan<double> raw, ReadOnlySpan<double> payload, Span<double> keys);

    /// <summary>Shows the payload of some sorted rows to the procedures.</summary>
    public abstract Slice AddTo(Slice slice, ReadOnlySpan<double> payload);
}
