using System.Runtime.InteropServices;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>One array of a record batch. Its buffers are numbered from 0, which is the bitmap of nulls.</summary>
internal readonly struct StoredArray
{
    private readonly SourceReader file;
    private readonly BatchBody body;
    private readonly int first;

    public StoredArray(SourceReader file, BatchBody body, Footprint before, Layout layout)
    {
        (FieldNode node, Range buffers) = body.Layout.Find(before, layout);
        (this.file, this.body, first) = (file, body, buffers.Start.Value);
        (HasNulls, Buffers) = (node.Nulls != 0, buffers.End.Value - first);
    }

    public bool HasNulls { get; }

    public int Buffers { get; }

    public void Check(int buffer, long offset, long length) => body.Check(file, first + buffer, offset, length);

    public void Read<T>(int buffer, long offset, Span<T> destination)
        where T : unmanaged => body.Read(file, first + buffer, offset, MemoryMarshal.AsBytes(destination));
}
