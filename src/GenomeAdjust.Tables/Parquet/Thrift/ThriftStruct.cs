using System.Text;

namespace GenomeAdjust.Tables.Parquet.Thrift;

/// <summary>
/// A Thrift struct as a list of fields that stay encoded until they are asked for. Fields that this program does not
/// know therefore survive, and a footer takes little more memory than its bytes.
/// </summary>
internal sealed class ThriftStruct
{
    private const int MostFields = 1000;
    private readonly List<(int Id, ThriftType Type, ReadOnlyMemory<byte> Bytes)> fields = new(8);

    /// <summary>How many bytes it took up where it was parsed.</summary>
    public int ParsedLength { get; private set; }

    /// <summary>The id of the first field, which says what a union holds; 0 where there is none.</summary>
    public int UnionCase => fields.Count > 0 ? fields[0].Id : 0;

    public static ThriftStruct Parse(ReadOnlyMemory<byte> bytes) => Parse(bytes, list: 0, readElement: null);

    /// <summary>Parses a struct, and has the caller read the elements of a list, so that it is walked once.</summary>
    /// <param name="bytes">They start with the struct.</param>
    /// <param name="list">The id of a list of structs.</param>
    /// <param name="readElement">Is given the bytes from an element on, and returns its length.</param>
    public static ThriftStruct Parse(
        ReadOnlyMemory<byte> bytes,
        int list,
        Func<ReadOnlyMemory<byte>, int>? readElement
    )
    {
        var parsed = new ThriftStruct();
        var reader = new ThriftReader(bytes.Span);
        for (int id = 0; reader.FieldHeader(ref id) is var type and not ThriftType.Stop;)
        {
            int start = reader.Position;
            if (readElement is not null && id == list && type == ThriftType.List && !parsed.Has(id))
            {
                for (int left = reader.CountOfStructs(); left > 0; left--)
                    reader.Advance(readElement(bytes[reader.Position..]));
            }
            else
            {
                reader.Skip(type, depth: 1);
            }
            if (parsed.fields.Count == MostFields)
                throw new InvalidDataException($"a structure has more than {MostFields} fields");
            parsed.fields.Add((id, type, bytes[start..reader.Position]));
        }
        parsed.ParsedLength = reader.Position;
        return parsed;
    }

    public bool Has(int id) => Find(id).Type != ThriftType.Stop;

    public long? Integer(int id) =>
        Find(id) switch
        {
            (ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64, var bytes) => new ThriftReader(
                bytes.Span
            ).Signed(),
            (ThriftType.Byte, var bytes) => (sbyte)bytes.Span[0],
            _ => null,
        };

    /// <summary>A required field that lies between 0 and <paramref name="most"/>.</summary>
    public long Count(int id, long most, string what) =>
        Integer(id) switch
        {
            null => throw new InvalidDataException($"{what} is not given"),
            var value when value < 0 || value > most => throw new InvalidDataException(
                $"{what} is {value}, and must lie between 0 and {most}"
            ),
            var value => value.Value,
        };

    public bool? Flag(int id) =>
        Find(id).Type switch
        {
            ThriftType.True => true,
            ThriftType.False => false,
            _ => null,
        };

    public byte[]? Binary(int id)
    {
        if (Find(id) is not (ThriftType.Binary, var bytes))
            return null;
        return bytes[^new ThriftReader(bytes.Span).Size()..].ToArray();
    }

    public string? Text(int id) => Binary(id) is { } bytes ? Encoding.UTF8.GetString(bytes) : null;

    public ThriftStruct? Struct(int id) => Find(id) is (ThriftType.Struct, var bytes) ? Parse(bytes) : null;

    /// <summary>The encoded elements of a list of structs; none where the field is absent.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Elements(int id)
    {
        if (Find(id) is not (ThriftType.List, var rest))
            yield break;
        var reader = new ThriftReader(rest.Span);
        int count = reader.CountOfStructs();
        for (int length = reader.Position; count > 0; count--)
        {
            rest = rest[length..];
            yield return rest[..(length = LengthOfStruct(rest.Span))];
        }
    }

    public IEnumerable<ThriftStruct> Structs(int id) => Elements(id).Select(Parse);

    public ThriftStruct SetFlag(int id, bool value) =>
        Set(id, value ? ThriftType.True : ThriftType.False, Array.Empty<byte>());

    public ThriftStruct SetInt32(int id, int value) => Set(id, ThriftType.Int32, Signed(value));

    public ThriftStruct SetInt64(int id, long value) => Set(id, ThriftType.Int64, Signed(value));

    public ThriftStruct SetBinary(int id, ReadOnlySpan<byte> value) => Set(id, ThriftType.Binary, Sized(value));

    public ThriftStruct SetText(int id, string value) => SetBinary(id, Encoding.UTF8.GetBytes(value));

    public ThriftStruct SetStruct(int id, ThriftStruct value) => Set(id, ThriftType.Struct, value.ToBytes());

    public ThriftStruct SetStructs(int id, IEnumerable<ThriftStruct> values) =>
        SetList(id, ThriftType.Struct, values.Select(value => value.ToBytes()));

    public ThriftStruct SetList(int id, ThriftType type, IEnumerable<ReadOnlyMemory<byte>> encoded)
    {
        ReadOnlyMemory<byte>[] elements = [.. encoded];
        var bytes = new MemoryStream(elements.Sum(element => element.Length) + 6);
        bytes.WriteByte((byte)(Math.Min(elements.Length, 15) << 4 | (int)type));
        if (elements.Length >= 15)
            bytes.Write(Unsigned((ulong)elements.Length));
        foreach (ReadOnlyMemory<byte> element in elements)
            bytes.Write(element.Span);
        return Set(id, ThriftType.List, bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
    }

    public ThriftStruct Copy()
    {
        var copy = new ThriftStruct();
        copy.fields.AddRange(fields);
        return copy;
    }

    public ThriftStruct Remove(int id)
    {
        for (int at = fields.Count - 1; at >= 0; at--)
        {
            if (fields[at].Id == id)
                fields.RemoveAt(at);
        }
        return this;
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        var bytes = new MemoryStream(fields.Sum(field => field.Bytes.Length + 2) + 4);
        int previous = 0;
        foreach ((int id, ThriftType type, ReadOnlyMemory<byte> value) in InOrder())
        {
            if (id - previous is > 0 and <= 15)
                bytes.WriteByte((byte)((id - previous) << 4 | (int)type));
            else
                bytes.Write([(byte)type, .. Signed(id)]);
            bytes.Write(value.Span);
            previous = id;
        }
        bytes.WriteByte(0);
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    public static byte[] Signed(long value) => Unsigned((ulong)(value << 1 ^ value >> 63));

    public static byte[] Sized(ReadOnlySpan<byte> value) => [.. Unsigned((ulong)value.Length), .. value];

    public static byte[] Unsigned(ulong value)
    {
        byte[] bytes = new byte[(int)ulong.Log2(value) / 7 + 1];
        for (int i = 0; i < bytes.Length; i++, value >>= 7)
            bytes[i] = (byte)(value < 0x80 ? value : value | 0x80);
        return bytes;
    }

    public static int LengthOfStruct(ReadOnlySpan<byte> bytes)
    {
        var reader = new ThriftReader(bytes);
        reader.Skip(ThriftType.Struct, depth: 0);
        return reader.Position;
    }

    private List<(int Id, ThriftType Type, ReadOnlyMemory<byte> Bytes)> InOrder()
    {
        for (int at = 1; at < fields.Count; at++)
        {
            if (fields[at].Id < fields[at - 1].Id)
                return [.. fields.OrderBy(field => field.Id)];
        }
        return fields;
    }

    private ThriftStruct Set(int id, ThriftType type, ReadOnlyMemory<byte> bytes)
    {
        Remove(id).fields.Add((id, type, bytes));
        return this;
    }

    private (ThriftType Type, ReadOnlyMemory<byte> Bytes) Find(int id)
    {
        foreach (var field in fields)
        {
            if (field.Id == id)
                return (field.Type, field.Bytes);
        }
        return default;
    }
}
