using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Engine.Store;

/// <summary>
/// Arrays that are written once and read in pieces. All that one stage of a job tells the next goes through a store, so
/// the same stages run in memory, over a spill file and across the nodes of a cluster.
/// </summary>
internal abstract class SlotStore : IDisposable
{
    public void Put<T>(Slot<T> slot, params ReadOnlySpan<T> values)
        where T : unmanaged => PutBytes(slot.Name, MemoryMarshal.AsBytes(values));

    public Stored<T> Get<T>(Slot<T> slot)
        where T : unmanaged => new(GetBytes(slot.Name));

    /// <summary>Says that a slot, if it is filled, will not be read again.</summary>
    public void Drop<T>(Slot<T> slot)
        where T : unmanaged => DropBytes(slot.Name);

    /// <summary>A part of it whose slots stay apart from all others.</summary>
    public SlotStore Within(string part) => new Part(this, part);

    public abstract void Dispose();

    protected abstract void PutBytes(string name, ReadOnlySpan<byte> bytes);

    protected abstract Blob GetBytes(string name);

    protected abstract void DropBytes(string name);

    private sealed class Part(SlotStore whole, string part) : SlotStore
    {
        public override void Dispose() { }

        protected override void PutBytes(string name, ReadOnlySpan<byte> bytes) =>
            whole.PutBytes($"{part}/{name}", bytes);

        protected override Blob GetBytes(string name) => whole.GetBytes($"{part}/{name}");

        protected override void DropBytes(string name) => whole.DropBytes($"{part}/{name}");
    }
}

/// <summary>The array in a slot. Nothing is read until it is asked for.</summary>
internal readonly struct Stored<T>(Blob bytes)
    where T : unmanaged
{
    public Blob Bytes => bytes;

    public int Count => bytes.Count<T>();

    public T Single() => bytes.One<T>();

    public void Read(long first, Span<T> destination) => bytes.Read(first, destination);

    /// <summary>Reads elements for the last time, so that their memory can be used again.</summary>
    public void Take(long first, Span<T> destination)
    {
        Read(first, destination);
        bytes.Spend(first * Unsafe.SizeOf<T>(), destination.Length * Unsafe.SizeOf<T>());
    }

    public T[] ToArray() => bytes.ToArray<T>();

    public Scratch<T> Load()
    {
        Scratch<T> values = Scratch.Of<T>(Count);
        Read(0, values.Span);
        return values;
    }
}
