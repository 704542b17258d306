using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Tests;

/// <summary>
/// Runs seeded mutations of some samples, each under a cap on time and memory. <c>FUZZ_CASES</c> sets how many, and
/// <c>FUZZ_SEED</c> the first.
/// </summary>
internal static class Fuzzer
{
    private const long MostAllocatedBytes = 256 << 20;

    public static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("FUZZ_CASES") ?? "2000", null);
    public static readonly int FirstSeed = int.Parse(Environment.GetEnvironmentVariable("FUZZ_SEED") ?? "0", null);

    /// <summary>A case takes about a millisecond, so only one that runs away comes near this.</summary>
    private static readonly TimeSpan LongestCase = TimeSpan.FromSeconds(20);
    private static readonly byte[] Telling = [.. "\"\t\n\r,; #\\-+.eE0:"u8, 0, 1, 0x7f, 0x80, 0xff];
    private static readonly string[] TellingValues = (
        "0 -1 1 14 46 1e400 1e-400 1048576 16777216 2147483648 XFD1048576 A1:XFD1048576 ZZZZZZZ1 "
        + "s b d e str array true "
    ).Split(' ');

    public static void Run(byte[][] samples, Func<byte[], bool> isAccepted, Func<byte[], Random, byte[]> mutate = null)
    {
        int accepted = 0;
        (int Seed, byte[] Bytes, long Start) present = (FirstSeed, [], Stopwatch.GetTimestamp());
        Exception failure = null;
        void RunAll()
        {
            for (int seed = FirstSeed; seed < FirstSeed + Cases; seed++)
            {
                present = (
                    seed,
                    (mutate ?? Mutate)(samples[seed % samples.Length], new Random(seed)),
                    Stopwatch.GetTimestamp()
                );
                long before = GC.GetAllocatedBytesForCurrentThread();
                accepted += isAccepted(present.Bytes) ? 1 : 0;
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocatedBytes);
            }
        }

        var runner = new Thread(() => failure = Record.Exception(RunAll)) { IsBackground = true };
        runner.Start();
        while (!runner.Join(TimeSpan.FromSeconds(1)) && failure is null)
        {
            if (Stopwatch.GetElapsedTime(present.Start) > LongestCase)
                failure = new TimeoutException();
        }
        if (failure is not null)
            Assert.Fail($"seed {present.Seed}: {failure}\n{Convert.ToBase64String(present.Bytes)}");
        Assert.InRange(accepted, Cases / 50, Cases - Cases / 50);
    }

    /// <summary>Changes the XML of one part in a zip archive, whose checksums stay right.</summary>
    public static byte[] MutatePart(byte[] archive, Random random)
    {
        using var from = new ZipArchive(new MemoryStream(archive));
        ZipArchiveEntry[] read = [.. from.Entries.Where(part => Regex.IsMatch(part.FullName, "^xl/(?!theme)"))];
        ZipArchiveEntry chosen = read[random.Next(read.Length)];
        using var changed = new MemoryStream();
        using (var to = new ZipArchive(changed, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry part in read)
            {
                using var reader = new StreamReader(part.Open());
                string xml = reader.ReadToEnd();
                using Stream written = to.CreateEntry(part.FullName, CompressionLevel.NoCompression).Open();
                written.Write(
                    part != chosen ? Encoding.UTF8.GetBytes(xml)
                    : random.Next(4) == 0 ? Mutate(Encoding.UTF8.GetBytes(xml), random)
                    : Encoding.UTF8.GetBytes(MutateXml(xml, random))
                );
            }
        }
        return changed.ToArray();
    }

    public static byte[] Mutate(byte[] sample, Random random)
    {
        List<byte> bytes = [.. sample];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int length = Math.Min(random.Next(1, 9), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, length);
                    break;
                case 1:
                    bytes.Insert(at, Telling[random.Next(Telling.Length)]);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case 3 or 4:
                    bytes[at] = Telling[random.Next(Telling.Length)];
                    break;
                case 5:
                    bytes[at] = (byte)random.Next(256);
                    break;
                default:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
            }
        }
        return [.. bytes];
    }

    /// <summary>
    /// Changes values, and drops or doubles attributes and innermost elements, so most results are sound XML.
    /// </summary>
    private static string MutateXml(string xml, Random random)
    {
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            bool changesValue = random.Next(3) > 0;
            MatchCollection places = Regex.Matches(
                xml,
                changesValue
                    ? "(?<==\")[^\"<>]*(?=\")|(?<=>)[^<]+"
                    : " \\w+=\"[^\"]*\"|<\\w+[^<>]*/>|<(\\w+)[^<>]*>[^<]*</\\1>"
            );
            if (places.Count == 0)
                continue;
            Match place = places[random.Next(places.Count)];
            string value =
                !changesValue ? random.GetItems(["", place.Value + place.Value], 1)[0]
                : random.Next(3) == 0 ? places[random.Next(places.Count)].Value
                : TellingValues[random.Next(TellingValues.Length)];
            xml = xml[..place.Index] + value + xml[(place.Index + place.Length)..];
        }
        return xml;
    }
}
