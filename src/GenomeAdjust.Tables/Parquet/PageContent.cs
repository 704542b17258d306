using System.Buffers.Binary;
using System.IO.Hashing;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// A page of either version, verified, decompressed and split into its parts, which are still encoded.
/// </summary>
/// <param name="IsDictionary">Whether it is the dictionary.</param>
/// <param name="Count">Its values, with the nulls.</param>
/// <param name="Encoding">That of the values.</param>
/// <param name="Levels">Empty for the dictionary, and where the column has no nulls to mark.</param>
/// <param name="Values">Those that are not null.</param>
internal sealed record PageContent(
    bool IsDictionary,
    int Count,
    ValueEncoding Encoding,
    ReadOnlyMemory<byte> Levels,
    Memory<byte> Values
)
{
    public bool HoldsIndexes =>
        !IsDictionary && Encoding is ValueEncoding.PlainDictionary or ValueEncoding.RleDictionary;

    /// <summary>
    /// False where the levels are a single run of ones, as writers leave them in a page without nulls.
    /// </summary>
    public bool MayHoldNulls
    {
        get
        {
            var levels = new ThriftReader(Levels.Span);
            return !Levels.IsEmpty && !(levels.Unsigned() == (ulong)Count << 1 && levels.Byte() == 1);
        }
    }

    public static PageContent Read(ColumnChunk chunk, SourceReader file, Page page, Batch owner)
    {
        using Scratch<byte> stored = Scratch.Of<byte>(page.Size);
        file.Read(page.Offset, stored.Span);
        if (
            page.Header.Integer(PageField.Checksum) is { } checksum
            && (uint)checksum != Crc32.HashToUInt32(stored.Span)
        )
            throw new InvalidDataException($"the page at byte {page.Offset} fails its checksum");

        bool hasLevels =
            page.Type != PageType.Dictionary
            && chunk.Column.Schema!.Integer(SchemaField.Repetition) == (int)Repetition.Optional;
        Memory<byte> plain = owner.Own(Scratch.Of<byte>(page.UncompressedSize)).Memory;
        Range levels =
            page.Type == PageType.DataV2
                ? UnpackVersion2(chunk, page, stored.Span, plain.Span)
                : UnpackVersion1(chunk, page, stored.Span, plain.Span, hasLevels);
        if (hasLevels && plain[levels].IsEmpty)
            throw new InvalidDataException("a page lacks its levels");
        var encoding =
            page.Type == PageType.Dictionary
                ? ValueEncoding.Plain
                : (ValueEncoding)
                    page.Details.Count(
                        page.Type == PageType.DataV2 ? DataPageV2Field.Encoding : DataPageField.Encoding,
                        100,
                        "a page's encoding"
                    );
        return new PageContent(
            page.Type == PageType.Dictionary,
            page.Values,
            encoding,
            hasLevels ? plain[levels] : default,
            plain[levels.End..]
        );
    }

    /// <summary>Returns where the levels lie. The values follow them.</summary>
    private static Range UnpackVersion1(
        ColumnChunk chunk,
        Page page,
        ReadOnlySpan<byte> stored,
        Span<byte> plain,
        bool hasLevels
    )
    {
        PageCodecs.Decompress(chunk.Codec, stored, plain);
        if (!hasLevels)
            return ..0;
        if (page.Details.Integer(DataPageField.DefinitionEncoding) != (int)ValueEncoding.Rle)
            throw new InvalidDataException("its levels are in an obsolete encoding");
        return BinaryPrimitives.TryReadUInt32LittleEndian(plain, out uint length) && length <= plain.Length - 4
            ? 4..(4 + (int)length)
            : throw new InvalidDataException("a page's levels are longer than the page");
    }

    /// <summary>Here the levels are never compressed.</summary>
    private static Range UnpackVersion2(ColumnChunk chunk, Page page, ReadOnlySpan<byte> stored, Span<byte> plain)
    {
        int most = Math.Min(stored.Length, plain.Length);
        int start = (int)page.Details.Count(DataPageV2Field.RepetitionBytes, most, "the size of a page's levels");
        int end =
            start
            + (int)page.Details.Count(DataPageV2Field.DefinitionBytes, most - start, "the size of a page's levels");
        stored[..end].CopyTo(plain);
        PageCodecs.Decompress(
            page.Details.Flag(DataPageV2Field.IsCompressed) == false ? Codec.Uncompressed : chunk.Codec,
            stored[end..],
            plain[end..]
        );
        return start..end;
    }
}
