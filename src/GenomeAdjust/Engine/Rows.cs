using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;

namespace GenomeAdjust.Engine;

/// <summary>The rows of a shard, in their own order. A row whose key is NaN is no test.</summary>
internal abstract class RoundInput(long rows)
{
    public long Rows => rows;

    public abstract void ReadKeys(long firstRow, Span<double> keys);

    /// <summary>Families are numbered from 0.</summary>
    public virtual void ReadFamilies(long firstRow, Span<int> families) => families.Clear();

    public virtual void ReadPayload(long firstRow, Span<double> payload) => throw new NotSupportedException();

    /// <summary>Says that the round will not read these rows again.</summary>
    public virtual void Release(long firstRow, int count) { }
}

/// <summary>The keys of one family.</summary>
internal sealed class ArrayInput(double[] all) : RoundInput(all.Length)
{
    public override void ReadKeys(long firstRow, Span<double> keys) =>
        all.AsSpan((int)firstRow, keys.Length).CopyTo(keys);
}

/// <summary>Some rows with other keys in place of their own.</summary>
internal sealed class Rekeyed(RoundInput rows, Action<long, Span<double>> readKeys) : RoundInput(rows.Rows)
{
    public override void ReadKeys(long firstRow, Span<double> keys) => readKeys(firstRow, keys);

    public override void ReadFamilies(long firstRow, Span<int> families) => rows.ReadFamilies(firstRow, families);

    public override void ReadPayload(long firstRow, Span<double> payload) => rows.ReadPayload(firstRow, payload);
}

/// <summary>Some rows in memory. They have family numbers only where they belong to several families.</summary>
internal sealed class Rows(int count, int families, Payload? meaning) : IDisposable
{
    private readonly Scratch<double> raw = Scratch.Of<double>(count);
    private readonly Scratch<double> payload = Scratch.Of<double>(meaning is null ? 0 : count);
    private readonly Scratch<double> keys = Scratch.Of<double>(meaning is null ? 0 : count);
    private readonly Scratch<int> numbers = Scratch.Of<int>(families > 1 ? count : 0);

    /// <summary>The p-values themselves. These are what is stored.</summary>
    public Span<double> Raw => raw.Span;

    /// <summary>What the rows are sorted by. Without a payload, these are the p-values.</summary>
    public Span<double> Keys => meaning is null ? raw.Span : keys.Span;

    public Span<int> Families => numbers.Span;

    public Span<double> Payload => payload.Span;

    public void Read(RoundInput input, long firstRow)
    {
        input.ReadKeys(firstRow, Raw);
        if (families > 1)
            input.ReadFamilies(firstRow, Families);
        if (meaning is not null)
            input.ReadPayload(firstRow, Payload);
        MakeKeys();
    }

    public void MakeKeys() => meaning?.MakeKeys(Raw, Payload, Keys);

    /// <summary>Some of the rows, once they are sorted, as consecutive ranks of a family.</summary>
    public Slice Slice(Range part, int family, long ranksBelow, long tests)
    {
        var slice = new Slice(Keys[part], ranksBelow, tests) { Raw = Raw[part], Family = family };
        return meaning is null ? slice : meaning.AddTo(slice, Payload[part]);
    }

    public void Dispose()
    {
        raw.Dispose();
        payload.Dispose();
        keys.Dispose();
        numbers.Dispose();
    }
}
