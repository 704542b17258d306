using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>Bytes of an output that wait in a shard's slots.</summary>
internal sealed class StoredBytes(Slots slots)
{
    private const int PieceBytes = 1 << 20;

    /// <summary>[piece]</summary>
    private static readonly Slot<byte> Pieces = new("part-bytes");

    private static readonly Slot<long> Total = new("part-length");

    public long Length { get; } = slots.Get(Total).Single();

    public void CopyTo(Sink sink, ByteRange range, CancellationToken cancellation)
    {
        using Scratch<byte> buffer = Scratch.Of<byte>(PieceBytes);
        for (long at = range.Offset; at < range.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> bytes = buffer.Span[..(int)Math.Min(PieceBytes - at % PieceBytes, range.End - at)];
            slots.Get(Pieces[(int)(at / PieceBytes)]).Read(at % PieceBytes, bytes);
            sink.Write(bytes);
            at += bytes.Length;
        }
    }

    /// <summary>Stores them. It is flushed once, at the end.</summary>
    public sealed class Writer(Slots slots) : Sink("the work folder")
    {
        private readonly ByteBuffer open = new(PieceBytes);
        private int pieces;

        public override void Flush()
        {
            Store();
            slots.Put(Total, Position);
        }

        public override void Dispose() => open.Dispose();

        protected override void Append(ReadOnlySpan<byte> bytes)
        {
            for (int room; (room = PieceBytes - open.Count) <= bytes.Length; bytes = bytes[room..])
            {
                open.Write(bytes[..room]);
                Store();
            }
            open.Write(bytes);
        }

        private void Store()
        {
            slots.Put<byte>(Pieces[pieces++], open.Written);
            open.Count = 0;
        }
    }
}
