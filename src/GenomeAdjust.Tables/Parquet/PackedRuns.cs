using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Parquet's encoding of levels and dictionary indexes. Each run is one value repeated, or groups of eight values that
/// are packed to a width in bits. The lowest bit of a run's header says which, and the others give its length.
/// </summary>
internal static class PackedRuns
{
    private const int Group = 8;

    /// <summary>The most that other writers put in a run, so that its header is one byte.</summary>
    private const int MostGroups = 63;

    /// <summary>A shorter repetition saves little, and costs a reader a turn of its loop.</summary>
    private const int ShortestRepeat = 32;

    /// <summary>Fills all of the values, or throws.</summary>
    public static void Decode(ReadOnlySpan<byte> bytes, int width, Span<int> values)
    {
        if (width > 32)
            throw new InvalidDataException("a page's indexes are wider than 32 bits");
        while (!values.IsEmpty)
        {
            var reader = new ThriftReader(bytes);
            ulong header = reader.Unsigned();
            bytes = bytes[reader.Position..];
            bool isPacked = (header & 1) != 0;
            long length = (long)Math.Min(header >> 1, int.MaxValue);
            int count = (int)Math.Min(isPacked ? length * Group : length, values.Length);
            long size = ((isPacked ? (long)count : 1) * width + 7) / 8;
            if (size > bytes.Length)
                throw PageDecoder.ShortPage();
            if (isPacked)
                Unpack(bytes, width, values[..count]);
            else
                values[..count].Fill((int)UpToEightBytes(bytes[..(int)size]));
            bytes = bytes[(int)size..];
            values = values[count..];
        }
    }

    public static void Encode(ReadOnlySpan<int> values, int width, ByteBuffer bytes)
    {
        while (!values.IsEmpty)
        {
            int count = values.IndexOfAnyExcept(values[0]) is >= 0 and var run ? run : values.Length;
            if (count >= ShortestRepeat || count == values.Length)
            {
                bytes.Write(ThriftStruct.Unsigned((ulong)count << 1));
                bytes.WriteValue(values[0]);
                bytes.Count -= sizeof(int) - (width + 7) / 8;
            }
            else
            {
                for (count = Group; count < MostGroups * Group && count < values.Length && !Repeats(values[count..]);)
                    count += Group;
                bytes.WriteByte((byte)(count / Group << 1 | 1));
                Pack(values[..Math.Min(count, values.Length)], width, count / Group * width, bytes);
            }
            values = values[Math.Min(count, values.Length)..];
        }
    }

    private static bool Repeats(ReadOnlySpan<int> values) =>
        values.Length >= ShortestRepeat && !values[..ShortestRepeat].ContainsAnyExcept(values[0]);

    private static void Unpack(ReadOnlySpan<byte> bytes, int width, Span<int> values)
    {
        int done = 0;
        for (; width == 1 && done + Group <= values.Length; done += Group)
        {
            // Levels are the commonest case, and one byte of them fills two vectors.
            Vector128<int> bits = Vector128.Create((int)bytes[done / Group]);
            Vector128.Min(bits & Vector128.Create(1, 2, 4, 8), Vector128<int>.One).CopyTo(values[done..]);
            Vector128.Min(bits & Vector128.Create(16, 32, 64, 128), Vector128<int>.One).CopyTo(values[(done + 4)..]);
        }
        ulong mask = (1UL << width) - 1;
        long bit = done;
        for (int i = done; i < values.Length; i++, bit += width)
        {
            ReadOnlySpan<byte> rest = bytes[(int)(bit >> 3)..];
            ulong word = rest.Length >= sizeof(ulong) ? MemoryMarshal.Read<ulong>(rest) : UpToEightBytes(rest);
            values[i] = (int)(word >> (int)(bit & 7) & mask);
        }
    }

    /// <summary>The last group is filled up with zeros, to <paramref name="size"/> bytes.</summary>
    private static void Pack(ReadOnlySpan<int> values, int width, int size, ByteBuffer bytes)
    {
        Span<byte> packed = bytes.GetSpan(size + sizeof(ulong))[..(size + sizeof(ulong))];
        packed.Clear();
        ulong word = 0;
        int bits = 0;
        foreach (int value in values)
        {
            word |= (ulong)(uint)value << bits;
            if ((bits += width) < 32)
                continue;
            MemoryMarshal.Write(packed, (uint)word);
            packed = packed[sizeof(uint)..];
            word >>= 32;
            bits -= 32;
        }
        MemoryMarshal.Write(packed, (uint)word);
        bytes.Advance(size);
    }

    private static ulong UpToEightBytes(ReadOnlySpan<byte> bytes)
    {
        ulong word = 0;
        for (int i = 0; i < bytes.Length; i++)
            word |= (ulong)bytes[i] << 8 * i;
        return word;
    }
}
