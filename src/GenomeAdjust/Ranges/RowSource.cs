using GenomeAdjust.Memory;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Ranges;

/// <summary>Consecutive rows of a job, in their own order. A row whose key is NaN is no test.</summary>
internal abstract class RowSource(long rows)
{
    public long Rows => rows;

    public abstract void ReadKeys(long firstRow, Span<double> keys);

    /// <summary>Families are numbered from 0.</summary>
    public virtual void ReadFamilies(long firstRow, Span<int> families) => families.Clear();

    public virtual void ReadWeights(long firstRow, Span<double> weights) => weights.Fill(1);

    /// <summary>Says that the round will not read these rows again.</summary>
    public virtual void Release(long firstRow, int count) { }
}

/// <summary>Keys with their families and weights. The last two are empty where a round has none.</summary>
internal sealed class Rows(int count, bool grouped, bool weighted) : IDisposable
{
    private readonly Scratch<double> raw = Scratch.Of<double>(count);
    private readonly Scratch<double> weights = Scratch.Of<double>(weighted ? count : 0);
    private readonly Scratch<double> quotients = Scratch.Of<double>(weighted ? count : 0);
    private readonly Scratch<int> families = Scratch.Of<int>(grouped ? count : 0);

    /// <summary>The p-values themselves. These are what is stored.</summary>
    public Span<double> Raw => raw.Span;

    /// <summary>What the rows are sorted by: the p-values, divided by their weights where there are any.</summary>
    public Span<double> Keys => weighted ? quotients.Span : raw.Span;

    public Span<int> Families => families.Span;
    public Span<double> Weights => weights.Span;

    public void Read(RowSource source, long firstRow)
    {
        source.ReadKeys(firstRow, Raw);
        if (grouped)
            source.ReadFamilies(firstRow, Families);
        if (weighted)
            source.ReadWeights(firstRow, Weights);
        Weigh();
    }

    /// <summary>Makes the keys from the p-values and weights. Weight 0 sorts last.</summary>
    public void Weigh()
    {
        ReadOnlySpan<double> p = Raw;
        ReadOnlySpan<double> w = Weights;
        Span<double> keys = quotients.Span;
        for (int i = 0; i < keys.Length; i++)
            keys[i] =
                double.IsNaN(p[i]) ? double.NaN
                : w[i] == 0 ? double.PositiveInfinity
                : Key.Over(p[i], w[i]);
    }

    public void Dispose()
    {
        raw.Dispose();
        quotients.Dispose();
        families.Dispose();
        weights.Dispose();
    }
}
