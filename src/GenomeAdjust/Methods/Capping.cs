using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

internal static class Capping
{
    /// <summary>Multiplies ascending keys by a factor, and caps them at 1.</summary>
    public static void Scale(Span<double> keys, double factor)
    {
        if (factor != 1)
        {
            int tiny = SortedKeys.CountAtMost(keys, 2 * Key.SmallestPlain / factor);
            foreach (ref double key in keys[..tiny])
                key = Key.Times(key, factor);
            ElementWise.Map(keys[tiny..], keys[tiny..], new Times(factor));
        }
        if (!keys.IsEmpty && keys[^1] > 1)
            keys[SortedKeys.CountBelow(keys, 1)..].Fill(1);
    }

    private readonly struct Times(double factor) : IElementFunction
    {
        public T Apply<T>(T value, T index)
            where T : struct, ILanes<T> => value * T.All(factor);
    }
}
