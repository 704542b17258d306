using System.Runtime.CompilerServices;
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
        while (!values.IsEmpty)
        {
            Run run = Next(ref bytes, width, values.Length);
            if (run.IsPacked)
                Unpack(run.Bytes, width, values[..run.Count]);
            else
                values[..run.Count].Fill((int)UpToEightBytes(run.Bytes));
            values = values[run.Count..];
        }
    }

    /// <summary>Decodes only the values of some ascending rows. The bytes start at <paramref name="row"/>.</summary>
    public static void Pick(ReadOnlySpan<byte> bytes, int width, ReadOnlySpan<int> wanted, int row, Span<int> values)
    {
        for (int i = 0; i < wanted.Length;)
        {
            Run run = Next(ref bytes, width, wanted[^1] + 1 - row);
            for (; i < wanted.Length && wanted[i] < row + run.Count; i++)
                values[i] = run.IsPacked ? At(run.Bytes, wanted[i] - row, width) : (int)UpToEightBytes(run.Bytes);
            row += run.Count;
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

    /// <summary>Moves past the next run, of which at most so many values are of use.</summary>
    private static Run Next(scoped ref ReadOnlySpan<byte> bytes, int width, int most)
    {
        if (width > 32)
            throw new InvalidDataException("a page's indexes are wider than 32 bits");
        var reader = new ThriftReader(bytes);
        ulong header = reader.Unsigned();
        ReadOnlySpan<byte> rest = bytes[reader.Position..];
        bool isPacked = (header & 1) != 0;
        long length = (long)Math.Min(header >> 1, int.MaxValue);
        int count = (int)Math.Min(isPacked ? length * Group : length, most);
        long size = ((isPacked ? (long)count : 1) * width + 7) / 8;
        bytes = size <= rest.Length ? rest[(int)size..] : throw PageDecoder.ShortPage();
        return new Run(isPacked, count, isPacked ? rest : rest[..(int)size]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int At(ReadOnlySpan<byte> packed, int index, int width)
    {
        long bit = (long)index * width;
        ReadOnlySpan<byte> rest = packed[(int)(bit >> 3)..];
        ulong word = rest.Length >= sizeof(ulong) ? MemoryMarshal.Read<ulong>(rest) : UpToEightBytes(rest);
        return (int)(word >> (int)(bit & 7) & (1UL << width) - 1);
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
        for (int i = done; i < values.Length; i++)
            values[i] = At(bytes, i, width);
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

    public static ulong UpToEightBytes(ReadOnlySpan<byte> bytes)
    {
        ulong word = 0;
        for (int i = 0; i < bytes.Length; i++)
            word |= (ulong)bytes[i] << 8 * i;
        return word;
    }

    /// <summary>The bytes of a packed run go on past its end, so that its last values can be loaded as words.</summary>
    private readonly ref struct Run(bool isPacked, int count, ReadOnlySpan<byte> bytes)
    {
        public bool IsPacked => isPacked;

        public int Count => count;

        public ReadOnlySpan<byte> Bytes { get; } = bytes;
    }
}
