using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Adds fields to an Arrow schema, which is a FlatBuffer in base64. Offsets in a FlatBuffer point forward, so a new
/// message is built in front of the old bytes and refers to the old fields, which need not be understood.
/// </summary>
internal sealed class ArrowSchema
{
    private const int SchemaMessage = 1;
    private const int FloatingPoint = 3;
    private const int Utf8 = 5;
    private const int Bool = 6;
    private const int DoublePrecision = 2;
    private readonly byte[] old;

    /// <summary>Grows at the front. A place in it is therefore a distance from its end.</summary>
    private readonly List<byte> reversed;

    private ArrowSchema(byte[] old) => (this.old, reversed) = (old, [.. old.Reverse()]);

    /// <summary>Returns null where the schema cannot be read.</summary>
    public static string? Extend(
        string base64,
        Column[] added,
        Func<string, string, string?> rewrite,
        (string Key, string Value) provenance
    )
    {
        try
        {
            byte[] framed = Convert.FromBase64String(base64);
            byte[] message = framed[(BitConverter.ToInt32(framed) == -1 ? 8 : 4)..];
            byte[] extended = new ArrowSchema([.. message, .. new byte[-message.Length & 7]]).Build(
                added,
                rewrite,
                provenance
            );
            return Convert.ToBase64String([
                0xff,
                0xff,
                0xff,
                0xff,
                .. BitConverter.GetBytes(extended.Length),
                .. extended,
            ]);
        }
        catch (Exception e) when (e is FormatException or ArgumentException or InvalidOperationException)
        {
            return null;
        }
    }

    private byte[] Build(Column[] added, Func<string, string, string?> rewrite, (string Key, string Value) provenance)
    {
        int message = Follow(0);
        int schema = Follow(Slot(message, 2)!.Value);
        var pairs = new List<int>();
        foreach (int pair in Elements(Slot(schema, 2)))
        {
            string key = Text(Slot(pair, 0));
            string value = Text(Slot(pair, 1));
            if (key == provenance.Key || rewrite(key, value) is not { } rewritten)
                continue;
            pairs.Add(rewritten == value ? old.Length - pair : AddTable(AddText(key), AddText(rewritten)));
        }
        pairs.Add(AddTable(AddText(provenance.Key), AddText(provenance.Value)));

        // Field: name, nullable, type code, type, dictionary, children.
        int[] fields =
        [
            .. Elements(Slot(schema, 1)).Select(field => old.Length - field),
            .. added.Select(column =>
                AddTable(
                    AddText(column.Name),
                    Inline(1),
                    Inline(TypeCode(column)),
                    TypeCode(column) == FloatingPoint ? AddTable(Inline(DoublePrecision)) : AddTable(),
                    null,
                    AddVector([])
                )
            ),
        ];

        // Schema: endianness, fields, metadata, features. Message: version, header code, header.
        int extended = AddTable(
            Short(Slot(schema, 0)),
            AddVector(fields),
            AddVector(pairs),
            Slot(schema, 3) is { } at ? old.Length - Follow(at) : null
        );
        int root = AddTable(Short(Slot(message, 0)), Inline(SchemaMessage), extended);
        if (reversed.Count % 8 == 0)
            Add(0);
        AddOffset(root);
        return [.. Enumerable.Reverse(reversed)];
    }

    private static int TypeCode(Column column) =>
        column.Kind switch
        {
            Kind.Boolean => Bool,
            Kind.Text => Utf8,
            _ => FloatingPoint,
        };

    private int Int32(int at) => BinaryPrimitives.ReadInt32LittleEndian(old.AsSpan(at));

    private int UInt16(int at) => BinaryPrimitives.ReadUInt16LittleEndian(old.AsSpan(at));

    private int Follow(int at) => at + Int32(at);

    private int? Slot(int table, int index) =>
        table - Int32(table) is var slots
        && 4 + 2 * index < UInt16(slots)
        && UInt16(slots + 4 + 2 * index) is > 0 and var offset
            ? table + offset
            : null;

    private int? Short(int? at) => at is null ? null : Inline(UInt16(at.Value));

    private IEnumerable<int> Elements(int? at) =>
        at is null
            ? []
            : Enumerable
                .Range(1, Int32(Follow(at.Value)))
                .Select(i => Follow(Follow(at.Value) + 4 * i))
                .Where(element => Int32(element) != 0);

    private string Text(int? at) =>
        at is null ? "" : Encoding.UTF8.GetString(old, Follow(at.Value) + 4, Int32(Follow(at.Value)));

    /// <summary>Marks a slot's value as a number and not a place.</summary>
    private static int Inline(int value) => ~value;

    private int AddTable(params ReadOnlySpan<int?> slots)
    {
        short[] offsets = new short[2 + slots.Length + slots.Length % 2];
        for (int i = slots.Length - 1; i >= 0; i--)
        {
            if (slots[i] >= 0)
                AddOffset(slots[i]!.Value);
            else
                Add(~slots[i] ?? 0);
            offsets[2 + i] = (short)(slots[i] is null ? 0 : 4 + 4 * i);
        }
        (offsets[0], offsets[1]) = ((short)(2 * offsets.Length), (short)(4 + 4 * slots.Length));
        int table = Add(2 * offsets.Length);
        Add(MemoryMarshal.AsBytes(offsets.AsSpan()));
        return table;
    }

    private int AddVector(IReadOnlyList<int> places)
    {
        foreach (int place in places.Reverse())
            AddOffset(place);
        return Add(places.Count);
    }

    private int AddText(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Add([.. bytes, .. new byte[4 - bytes.Length % 4]]);
        return Add(bytes.Length);
    }

    private void AddOffset(int place) => Add(reversed.Count + 4 - place);

    private int Add(int value) => Add(BitConverter.GetBytes(value));

    private int Add(ReadOnlySpan<byte> bytes)
    {
        for (int i = bytes.Length - 1; i >= 0; i--)
            reversed.Add(bytes[i]);
        return reversed.Count;
    }
}
