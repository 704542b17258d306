using System.Text;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Parquet;
using Snappier;

namespace GenomeAdjust.Tables.Tests;

/// <summary>The decoder of Snappy, against the library that compresses.</summary>
public class SnappyTests
{
    [Fact]
    public void What_the_library_compresses_comes_back()
    {
        foreach (byte[] content in Contents(new Random(1), 600))
            Assert.Equal(content, Decompress(Snappy.CompressToArray(content), content.Length));
    }

    /// <summary>No compressor in use writes a distance of four bytes, or a short literal in the long form.</summary>
    [Fact]
    public void The_rare_elements_of_the_format_are_read() =>
        Assert.Equal("abcabcab"u8, Decompress([8, 60 << 2, 2, .. "abc"u8, 4 << 2 | 3, 3, 0, 0, 0], 8));

    [Theory]
    [InlineData(new byte[] { 5, 0, 7, 1, 2 }, "a copy from before the start")]
    [InlineData(new byte[] { 5, 0, 7, 1, 0 }, "a copy from no distance")]
    [InlineData(new byte[] { 5, 0, 7, 5, 1 }, "more than the size")]
    [InlineData(new byte[] { 5, 0, 7 }, "less than the size")]
    [InlineData(new byte[] { 5, 4 << 2, 7 }, "a literal that is cut short")]
    [InlineData(new byte[] { 5, 63 << 2, 255, 255, 255, 255 }, "a literal of 4 GB")]
    public void Damage_is_refused(byte[] block, string damage) => Assert.True(Decompress(block, 5) is null, damage);

    [Fact]
    public void A_changed_block_is_refused_or_read_as_the_library_reads_it()
    {
        var random = new Random(2);
        int read = 0;
        foreach (byte[] content in Contents(random, 3000).Where(content => content.Length < 5000))
        {
            byte[] block = Snappy.CompressToArray(content);
            block[random.Next(block.Length)] = (byte)random.Next(256);
            if (Decompress(block, content.Length) is not { Length: > 0 } ours)
                continue;
            Assert.Equal(Snappy.DecompressToArray(block), ours);
            read++;
        }
        Assert.InRange(read, 100, 2500);
    }

    /// <summary>Null for a refusal. The bytes around the page must stay as they are.</summary>
    private static byte[] Decompress(byte[] block, int size)
    {
        byte[] room = new byte[size + 64];
        try
        {
            PageCodecs.Decompress(Codec.Snappy, block, room.AsSpan(32, size));
            return room[32..^32];
        }
        catch (InvalidDataException)
        {
            return null;
        }
        finally
        {
            Assert.Equal(new byte[64], room[..32].Concat(room[^32..]));
        }
    }

    private static IEnumerable<byte[]> Contents(Random random, int count)
    {
        for (int made = 0; made < count; made++)
        {
            List<byte> content = [];
            for (int size = random.Next(made % 50 == 0 ? 200_000 : 600); content.Count < size;)
            {
                content.AddRange(
                    random.Next(made % 2 == 0 ? 1 : 4) switch
                    {
                        0 => Encoding.ASCII.GetBytes($"\v\0\0\0rs{random.Next()}"),
                        1 => Enumerable.Range(0, random.Next(300)).Select(_ => (byte)random.Next(256)),
                        2 => Enumerable.Repeat(random.GetItems("ACGT"u8, random.Next(1, 20)), 9).SelectMany(x => x),
                        _ => content.Skip(random.Next(content.Count)).Take(random.Next(80)).ToArray(),
                    }
                );
            }
            yield return [.. content];
        }
    }
}
