using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>One message of a stream or file: a marker, the length of its metadata, that, and then its body.</summary>
internal sealed record Message(Block Block, FlatTable Metadata)
{
    public const int PrefixBytes = 8;

    public static ReadOnlySpan<byte> Marker => [0xff, 0xff, 0xff, 0xff];

    public static ReadOnlySpan<byte> EndOfStream => [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0];

    public MessageKind Kind => Metadata.Value<MessageKind>(OfMessage.Kind);

    public short Version => Metadata.Value<short>(OfMessage.Version);

    public FlatTable Header => Metadata.Required(OfMessage.Header);

    /// <summary>The record batch that it is, or that holds the values of its dictionary.</summary>
    public FlatTable Records => Kind == MessageKind.Dictionary ? Header.Required(OfDictionary.Values) : Header;

    /// <summary>The message at an offset, which must end by another. Null for the end of a stream.</summary>
    public static Message? Read(SourceReader file, long offset, long end)
    {
        Span<byte> prefix = stackalloc byte[PrefixBytes];
        if (offset < 0 || end - offset < PrefixBytes)
            throw CutShort();
        file.Read(offset, prefix);
        int before = PrefixOf(prefix);
        uint length = BitConverter.ToUInt32(prefix[(before - sizeof(int))..]);
        if (length == 0)
            return null;
        if (length > Limits.FooterBytes || length > end - offset - before)
            throw CutShort();
        byte[] bytes = new byte[length];
        file.Read(offset + before, bytes);
        var metadata = FlatTable.Root(bytes);
        var block = new Block(offset, before + length, metadata.Value<long>(OfMessage.BodyLength));
        return block.BodyLength >= 0 && block.BodyLength <= end - block.BodyStart
            ? new(block, metadata)
            : throw CutShort();
    }

    public static FlatTable Unframed(byte[] framed) =>
        framed.Length > PrefixBytes ? FlatTable.Root(framed[PrefixOf(framed)..]) : throw CutShort();

    public static byte[] OfSchema(FlatBuilder builder, short version, Place schema) =>
        Framed(builder.Finish(builder.Table((int)version, (int)MessageKind.Schema, schema)));

    public static byte[] Framed(byte[] metadata) => [.. Marker, .. BitConverter.GetBytes(metadata.Length), .. metadata];

    /// <summary>Before Arrow 0.15 there was no marker.</summary>
    private static int PrefixOf(ReadOnlySpan<byte> start) => start.StartsWith(Marker) ? PrefixBytes : sizeof(int);

    private static InvalidDataException CutShort() =>
        new("a message runs past the end, so the file is cut short, damaged or still being written");
}
