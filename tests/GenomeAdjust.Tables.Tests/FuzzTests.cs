using System.Text;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using GenomeAdjust.Tables.Arrow;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Tests;

/// <summary>
/// Seeded mutations of the samples, each of which must give a result or a clean error. <c>FUZZ_CASES</c> sets how many.
/// </summary>
public class FuzzTests : Workspace
{
    /// <summary>Categories and p-values in two rows, as pyarrow writes them with version=1.</summary>
    private const string FirstFeather =
        "RkVBMQAAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAEAAABhAAAAAAAAAAAAAAAAAOA/mpmZmZmZuT8UAAAAAAAAAAwAFAAAAAwABAAIAAwAA"
        + "AAQAAAAAgAAAAIAAAAAAAAAAgAAAFAAAAAMAAAACAAMAAQACAAIAAAACAAAAAwAAAABAAAAcAAAAHD///8AAAAKKAAAAAAAAAACAAAAAA"
        + "AAABAAAAAAAAAADAAUAAgADAAHABAADAAAAAAAAAEMAAAAIAAAAEwAAAABAAAAZwAAABAAKgAHAAAACAAQABgAIAAQAAAAAAAAAwgAAAA"
        + "AAAAAAgAAAAAAAAABAAAAAAAAABAAAAAAAAAAAAAGAAgABAAGAAAAFAAAABAAIAAHAAAACAAQAAAAGAAQAAAAAAAACxgAAAAAAAAAAQAA"
        + "AAAAAAAQAAAAAAAAABABAABGRUEx";

    internal static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("FUZZ_CASES") ?? "2000", null);
    internal static readonly int FirstSeed = int.Parse(Environment.GetEnvironmentVariable("FUZZ_SEED") ?? "0", null);
    private static readonly byte[] Telling = [.. "\"\t\n\r,; #\\-+.eE0:"u8, 0, 1, 0x7f, 0x80, 0xff];

    [Fact]
    public void Parquet_footers_and_pages()
    {
        Sql(
            $"copy (select * replace (p_value::varchar as p_value) from '{Sample("gwas.parquet")}' limit 20) to "
                + "'./v2.parquet' (parquet_version v2, compression uncompressed)"
        );
        Sql($"copy (select *, [1, 2] as list from '{Sample("gwas.parquet")}' limit 20) to './nested.parquet'");
        const string Mixed =
            "select i % 3 as kind, (i / 7)::float as x, i % 2 = 0 as flag, 'rs' || i as id, if(i % 5 = 0, null, u(i, "
            + "1)) as p from range(40) t(i)";
        string[] codecs = ["snappy", "zstd", "gzip", "brotli", "lz4_raw", "uncompressed"];
        foreach ((int index, string codec) in codecs.Index())
            Sql($"copy ({Mixed}) to './{codec}.parquet' (compression {codec}, parquet_version v{1 + index % 2})");
        Sql($"copy ({Mixed}) to './plain.parquet' (compression uncompressed, dictionary_size_limit 1)");
        Fuzz(
            [
                .. codecs.Append("v2").Append("nested").Select(name => Bytes($"{name}.parquet")),
                Bytes("plain.parquet"),
                ArrowWriter.Write(),
            ],
            ReadAndCopy
        );
    }

    [Fact]
    public void Arrow_messages_and_buffers()
    {
        Sql(
            "copy (select i % 2 = 0 as flag, 'rs' || i as id, i::tinyint as n, 1.5::decimal(20, 2) as price, "
                + "[i] as list, date '2024-01-01' as day, if(i % 5 = 0, null, u(i, 1))::double as p "
                + "from range(20) t(i)) to './a.parquet'"
        );
        Sql("copy (select * exclude (list) from './a.parquet') to './b.parquet'");
        StringArray names = new StringArray.Builder().Append("a").Append("b").Build();
        var coded = new DictionaryArray(
            new(Int8Type.Default, StringType.Default, false),
            new Int8Array.Builder().Append(1).AppendNull().Build(),
            names
        );
        RecordBatch batch = new RecordBatch.Builder()
            .Append("coded", true, coded)
            .Append("view", true, new StringViewArray.Builder().Append("a").Append("over twelve bytes").Build())
            .Append("p", true, new DoubleArray.Builder().Append(0.5).Append(0.1).Build())
            .Build();
        Fuzz(
            [
                ArrowFiles.FromParquet(At("a.parquet"), 10),
                ArrowFiles.FromParquet(At("b.parquet"), 10, isFile: false, CompressionCodecType.Lz4Frame),
                ArrowFiles.FromParquet(At("b.parquet"), 20, isFile: true, CompressionCodecType.Zstd),
                ArrowFiles.Write([batch], isFile: false),
                ArrowFiles.Write([batch]),
                Convert.FromBase64String(FirstFeather),
            ],
            ReadAndCopy
        );
    }

    [Fact]
    public void Text()
    {
        string linear = string.Join('\n', File.ReadLines(Sample("gwas.glm.linear")).Take(8));
        string csv = string.Join("\r\n", File.ReadLines(Sample("expression.csv")).Take(8));
        string[] texts =
        [
            linear,
            linear.Replace("\t", "  "),
            csv,
            $"A title\n{csv.Replace(',', ';').Replace('.', ',')}",
            csv.Replace("gene1", "\"a,\n\"\"b\""),
            "0.5\n1e-400\nNA\n",
            "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tA\n"
                + "1\t5\t.\tA\tG\t.\t.\t.\tES:LP\t1:2\n",
        ];
        Sql($"copy (from '{Sample("expression.csv")}' limit 4) to './b.csv.gz'");
        Fuzz(
            [
                .. texts.Select(Encoding.UTF8.GetBytes),
                Encoding.Unicode.GetBytes(csv),
                MemorySink.Compressed("a.zst", csv),
                MemorySink.Compressed("a.gz", csv),
                Bytes("b.csv.gz"),
            ],
            ReadAndCopy
        );
    }

    [Fact]
    public void Numbers_agree_with_dotnet_or_are_refused() =>
        Fuzz(
            [.. new[] { "0.0123", "-4.5e-7", "1e-400", "12345678901234567890", "NA" }.Select(Encoding.UTF8.GetBytes)],
            bytes =>
            {
                if (!NumberText.TryParse(bytes, DecimalMark.Point, out double value))
                    return false;
                if (double.TryParse(bytes, System.Globalization.NumberStyles.Float, null, out double theirs))
                    Assert.Equal(theirs, value);
                if (value is >= 0 and < 1e-308)
                    Assert.False(NumberText.TinyLog10(bytes) > -307);
                return true;
            }
        );

    private static void Fuzz(byte[][] samples, Func<byte[], bool> isAccepted)
    {
        // Under xunit's context, each await within Parquet.Net would start a thread.
        SynchronizationContext.SetSynchronizationContext(null);
        int accepted = 0;
        for (int seed = FirstSeed; seed < FirstSeed + Cases; seed++)
        {
            byte[] mutated = Mutate(samples[seed % samples.Length], new Random(seed));
            if (Record.Exception(() => accepted += isAccepted(mutated) ? 1 : 0) is { } failure)
                Assert.Fail($"seed {seed}, {Convert.ToBase64String(mutated)}: {failure}");
        }
        Assert.InRange(accepted, Cases / 50, Cases - Cases / 50);
    }

    private static byte[] Mutate(byte[] sample, Random random)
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

    /// <summary>Reads p and every plain column, and writes the table in its own format and in others.</summary>
    private static bool ReadAndCopy(byte[] content)
    {
        try
        {
            Table table = Table.Open(
                new MemorySource(content),
                new ReadSettings(new() { P = PColumnRequest.None })
                {
                    Reserve = (bytes, what) => _ = bytes < 1 << 26 ? 0 : throw Fault.Usage(what),
                }
            );
            PColumn p = new Roles(table, PColumnRequest.None).ChoosePColumns(_ => { })[0];
            var types = new TextTypes([]);
            int[] plain =
            [
                table.Require(p.Name, "-p"),
                .. Enumerable.Range(0, table.Columns.Count).Where(c => table.Columns[c].Kind != Kind.Nested),
            ];
            foreach (Batch read in table.Read(plain).OneByOne())
            {
                using Batch batch = read;
                long rounded = 0;
                p.Read(batch.Columns[0], null, batch.Allocate<double>().Span, ref rounded, (_, _) => { });
                if (table is TextTable)
                    batch.Columns.ForEach(types.Observe);
            }
            MemorySink.Copy(table, "same", types, p.Name);
            MemorySink.Copy(table, table is TextTable ? "a.parquet" : "a.csv", types, p.Name);
            MemorySink.Copy(table, table is ArrowTable ? "a.parquet" : "a.arrow", types, p.Name);
            return true;
        }
        catch (Fault clean) when (clean.Kind is FaultKind.BadData or FaultKind.Usage)
        {
            return false;
        }
    }
}
