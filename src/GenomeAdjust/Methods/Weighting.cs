using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

/// <summary>Prior weights: the rows are ranked by p / w, and those of weight 0 come last.</summary>
internal sealed class Weighting : Payload
{
    public static Weighting Instance { get; } = new();

    public override void MakeKeys(ReadOnlySpan<double> raw, ReadOnlySpan<double> payload, Span<double> keys)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] =
                double.IsNaN(raw[i]) ? double.NaN
                : payload[i] == 0 ? double.PositiveInfinity
                : Key.Over(raw[i], payload[i]);
        }
    }

    public override Slice AddTo(Slice slice, ReadOnlySpan<double> payload) => slice with { Weights = payload };
}
