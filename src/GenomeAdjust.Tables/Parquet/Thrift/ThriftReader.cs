using System.Runtime.CompilerServices;

namespace GenomeAdjust.Tables.Parquet.Thrift;

/// <summary>The type and the number of a list's elements.</summary>
internal readonly record struct ThriftList(ThriftType Type, int Count);

/// <summary>The type codes of Thrift's compact protocol.</summary>
internal enum ThriftType : byte
{
    Stop,
    True,
    False,
    Byte,
    Int16,
    Int32,
    Int64,
    Double,
    Binary,
    List,
    Set,
    Map,
    Struct,
    Uuid,
}

/// <summary>Walks Thrift's compact protocol. Every length is checked against the bytes that remain.</summary>
internal ref struct ThriftReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; private set; }

    public ulong Unsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            byte next = Byte();
            value |= (ulong)(next & 0x7f) << shift;
            if (next < 0x80)
                return value;
        }
        throw new InvalidDataException("a number has no end");
    }

    public long Signed()
    {
        ulong zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Byte() => Position < bytes.Length ? bytes[Position++] : throw Ended();

    public void Advance(int count) => Position += count <= bytes.Length - Position ? count : throw Ended();

    /// <summary>A count of things that each take at least a byte.</summary>
    public int Size() => Unsigned() is var size && size <= (ulong)(bytes.Length - Position) ? (int)size : throw Ended();

    public ThriftList ListHeader()
    {
        byte header = Byte();
        return new((ThriftType)(header & 0xf), header >> 4 == 15 ? Size() : header >> 4);
    }

    /// <summary>Reads the header of a list that must hold structs.</summary>
    public int CountOfStructs() =>
        ListHeader() is var (type, count) && (count == 0 || type == ThriftType.Struct)
            ? count
            : throw new InvalidDataException("a list holds the wrong type");

    /// <summary><paramref name="id"/> is that of the field before, and becomes that of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ThriftType FieldHeader(ref int id)
    {
        byte header = Byte();
        if ((header & 0xf) != 0)
            id = header >> 4 == 0 ? (short)Signed() : id + (header >> 4);
        return (ThriftType)(header & 0xf);
    }

    /// <summary>A boolean field lies in its header, but a boolean element takes a byte.</summary>
    private void SkipElement(ThriftType type, int depth) =>
        Skip(type is ThriftType.True or ThriftType.False ? ThriftType.Byte : type, depth);

    public void Skip(ThriftType type, int depth)
    {
        if (depth > Limits.Nesting)
            throw TooDeep();
        switch (type)
        {
            case ThriftType.True or ThriftType.False:
                break;
            case ThriftType.Byte:
                Advance(1);
                break;
            case ThriftType.Double:
                Advance(8);
                break;
            case ThriftType.Uuid:
                Advance(16);
                break;
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                Unsigned();
                break;
            case ThriftType.Binary:
                Advance(Size());
                break;
            case ThriftType.List or ThriftType.Set:
                for ((ThriftType element, int count) = ListHeader(); count > 0; count--)
                    SkipElement(element, depth + 1);
                break;
            case ThriftType.Map:
                for (int count = Size(), types = count > 0 ? Byte() : 0; count > 0; count--)
                {
                    SkipElement((ThriftType)(types >> 4), depth + 1);
                    SkipElement((ThriftType)(types & 0xf), depth + 1);
                }
                break;
            case ThriftType.Struct:
                SkipStruct(depth);
                break;
            default:
                throw NoType(type);
        }
    }

    private static EndOfStreamException Ended() => new("it ends too early");

    private static InvalidDataException TooDeep() => new($"it nests deeper than the limit of {Limits.Nesting}");

    private static InvalidDataException NoType(ThriftType type) => new($"{(int)type} is no Thrift type");

    /// <summary>Most fields are whole numbers, and a footer may have millions, so those take no call.</summary>
    private void SkipStruct(int depth)
    {
        for (int id = 0; FieldHeader(ref id) is var field and not ThriftType.Stop;)
        {
            if (field is not (ThriftType.Int32 or ThriftType.Int64))
                Skip(field, depth + 1);
            else
                while (Byte() >= 0x80) { }
        }
    }
}
