using System.Collections.Immutable;
using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>The messages of a stream or file, found without reading their bodies.</summary>
internal sealed class MessageList
{
    private readonly ArrowField[] fields;
    private readonly Footprint footprint;
    private readonly List<StoredBatch> batches = [];
    private ImmutableDictionary<long, ValueList> dictionaries = [];

    private MessageList(FlatTable schema, short version)
    {
        if (version < MetadataVersion.V4)
            throw new InvalidDataException("it is from before Arrow 0.8, or damaged");
        (Schema, Version) = (schema, version);
        (fields, footprint) = ArrowTypes.Read(schema, version);
    }

    /// <summary>A file starts and ends with this.</summary>
    public static ReadOnlySpan<byte> Magic => "ARROW1"u8;

    public FlatTable Schema { get; }

    public short Version { get; }

    /// <summary>Null for a stream.</summary>
    public FlatTable? Footer { get; private init; }

    /// <summary>All but the schema, in the order in which a stream must have them.</summary>
    public List<(MessageKind Kind, Block Block)> All { get; } = [];

    /// <summary>Whether a dictionary gives way to another, which only a stream allows.</summary>
    public bool ReplacesDictionaries { get; private set; }

    /// <summary>False for a stream that just stops after some message.</summary>
    public bool HasEnd { get; private set; } = true;

    public static ArrowContent OfFile(Source source)
    {
        const int Tail = sizeof(int) + 6;
        byte[] tail = source.Read(Math.Max(0, source.Length - Tail), Tail);
        if (source.Length < 8 + Tail || !tail.AsSpan().EndsWith(Magic))
            throw new InvalidDataException("it ends before its footer, so it is cut short or still being written");
        uint length = BitConverter.ToUInt32(tail);
        long end = source.Length - Tail - length;
        if (length > Limits.FooterBytes || end < 8)
            throw new InvalidDataException($"its footer claims {length} bytes");

        var footer = FlatTable.Root(source.Read(end, (int)length));
        using SourceReader file = source.Open();

        // Arrow's C++ library states its own version in the footer, also where it writes older messages.
        Message? first = footer.Vector<Block>(OfFooter.RecordBatches) is [var one, ..]
            ? Message.Read(file, one.Offset, end)
            : null;
        var list = new MessageList(
            footer.Required(OfFooter.Schema),
            first?.Version ?? footer.Value<short>(OfFooter.Version)
        )
        {
            Footer = footer,
        };
        HashSet<long> listed = [];
        foreach (
            (int field, MessageKind kind) in new[]
            {
                (OfFooter.Dictionaries, MessageKind.Dictionary),
                (OfFooter.RecordBatches, MessageKind.Records),
            }
        )
        {
            foreach (Block block in footer.Vector<Block>(field))
            {
                list.Add(
                    Message.Read(file, block.Offset, end) is { } message
                    && message.Kind == kind
                    && listed.Add(block.Offset)
                        ? message
                        : throw new InvalidDataException("its footer does not fit its messages")
                );
            }
        }
        return list.ReplacesDictionaries
            ? throw new InvalidDataException("it replaces a dictionary, which only a stream may")
            : list.Content("Arrow");
    }

    public static ArrowContent OfStream(Source source)
    {
        using SourceReader file = source.Open();
        if (Message.Read(file, 0, source.Length) is not { Kind: MessageKind.Schema } first)
            throw new InvalidDataException("it does not start with a schema");
        var list = new MessageList(first.Header, first.Version);
        long at = first.Block.End;
        for (; at < source.Length && Message.Read(file, at, source.Length) is { } message; at = message.Block.End)
            list.Add(message);
        list.HasEnd = at < source.Length;
        return source.Length - at <= Message.EndOfStream.Length
            ? list.Content("an Arrow stream")
            : throw new InvalidDataException("more follows its end. If streams were joined, name each as an input");
    }

    private ArrowContent Content(string name) => new(name, fields, batches) { Messages = this };

    private void Add(Message message)
    {
        (MessageKind kind, Block block) = (message.Kind, message.Block);
        if (kind is not (MessageKind.Dictionary or MessageKind.Records))
            throw new InvalidDataException("it has a message that is no part of a table");
        All.Add((kind, block));
        var layout = BatchLayout.Of(message);
        if (kind == MessageKind.Dictionary)
        {
            AddValues(message.Header, layout);
            return;
        }
        BatchLayout ReadAgain(SourceReader file) =>
            BatchLayout.Of(Message.Read(file, block.Offset, block.End) ?? throw new EndOfStreamException());
        batches.Add(
            new(batches is [.., var last] ? last.EndRow : 0, layout.Checked(footprint).Rows, ReadAgain, dictionaries)
        );
    }

    private void AddValues(FlatTable header, BatchLayout values)
    {
        long id = header.Value<long>(OfDictionary.Id);
        bool isKnown = dictionaries.ContainsKey(id);
        if (!isKnown || header.Value<byte>(OfDictionary.IsDelta) == 0)
        {
            ReplacesDictionaries |= isKnown;
            dictionaries = dictionaries.SetItem(id, new());
        }
        dictionaries[id].Parts.Add(values);
    }
}
