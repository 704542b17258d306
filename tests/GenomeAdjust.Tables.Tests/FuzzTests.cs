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

/// <summary>Changed samples, each of which must give a result or a clean error.</summary>
public class FuzzTests : Workspace
{
    /// <summary>Categories and p-values in two rows, as pyarrow writes them with version=1.</summary>
    private const string FirstFeather =
        "RkVBMQAAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAEAAABhAAAAAAAAAAAAAAAAAOA/mpmZmZmZuT8UAAAAAAAAAAwAFAAAAAwABAAIAAwAA"
        + "AAQAAAAAgAAAAIAAAAAAAAAAgAAAFAAAAAMAAAACAAMAAQACAAIAAAACAAAAAwAAAABAAAAcAAAAHD///8AAAAKKAAAAAAAAAACAAAAAA"
        + "AAABAAAAAAAAAADAAUAAgADAAHABAADAAAAAAAAAEMAAAAIAAAAEwAAAABAAAAZwAAABAAKgAHAAAACAAQABgAIAAQAAAAAAAAAwgAAAA"
        + "AAAAAAgAAAAAAAAABAAAAAAAAABAAAAAAAAAAAAAGAAgABAAGAAAAFAAAABAAIAAHAAAACAAQAAAAGAAQAAAAAAAACxgAAAAAAAAAAQAA"
        + "AAAAAAAQAAAAAAAAABABAABGRUEx";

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
        Fuzzer.Run(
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
        Fuzzer.Run(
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
    public void Workbooks()
    {
        string folder = Path.Join(Repository, "tests", "GenomeAdjust.Cli.Tests");
        string[] names =
        [
            "Workbooks/study.xlsx",
            "Workbooks/study.xls",
            "Workbooks/shapes.xlsx",
            "Cases/files/strict.xlsx",
            "Cases/files/dates-1904.xlsx",
        ];
        byte[][] samples = [.. names.Select(name => File.ReadAllBytes(Path.Join(folder, name)))];
        Fuzzer.Run(samples, ReadAndCopy, (sample, random) =>
            sample[0] == 'P' && random.Next(5) > 0 ? Fuzzer.MutatePart(sample, random) : Fuzzer.Mutate(sample, random)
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
        Fuzzer.Run(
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
        Fuzzer.Run(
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

    /// <summary>Reads p and every plain column, and writes the table in its own format and in others.</summary>
    private static bool ReadAndCopy(byte[] content)
    {
        try
        {
            using var file = new MemorySource(content);
            Table table = Table.Open(
                file,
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
