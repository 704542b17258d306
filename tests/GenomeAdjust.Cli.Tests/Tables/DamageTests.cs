using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Parquet.Thrift;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Damaged inputs and the stated limits. None may give a family that is silently shorter.</summary>
public class DamageTests : Sandbox
{
    [Theory]
    [InlineData("in.parquet", "cut short")]
    [InlineData("in.tsv.gz", "end marker")]
    [InlineData("in.tsv.zst", "cut short")]
    [InlineData("plain.gz", "cut short")]
    public void A_cut_file_is_refused(string name, string phrase)
    {
        Run(
            "adjust $SAMPLES/gwas.parquet -o "
                + $"{(name == "plain.gz" ? "- --output-format tsv -m by > plain" : $"{name} -m by")}"
        );
        if (name == "plain.gz")
            Shell("gzip plain");
        byte[] whole = Bytes(name);
        foreach (int lost in new[] { 1, 4, 8, 28, whole.Length / 2 })
            Refuses($"adjust {Write(name, whole[..^lost])} -o out.parquet", 3, name, phrase);
    }

    [Fact]
    public void A_damaged_member_of_a_gzip_file_is_refused()
    {
        Shell(
            "printf 'p\\n0.1\\n' | gzip > a.gz; printf '0.2\\n' | gzip > b.gz; cat a.gz b.gz > whole.gz; (cat a.gz; "
                + "tail -c +2 b.gz) > in.gz"
        );
        Assert.Equal("p\tp_bh\n0.1\t0.2\n0.2\t0.2\n", Run("adjust whole.gz -o - -m bh").Out);
        Refuses("adjust in.gz -o out.tsv", 3, "damaged");
    }

    [Theory]
    [InlineData("x,1\n", "line 60002: it has 2 fields where the table has 3")]
    [InlineData("x\0\0y,1,0.5\n", "line 60002: it holds NUL bytes")]
    [InlineData("x,1,0.5,7\n", "line 60002: it has 4 fields")]
    [InlineData("\"x,1,0.5\n", "line 60002: a quote is opened")]
    [InlineData("\"x,1,0.5\n\"y\",1,0.5\n", "line 60002: a quote is opened")]
    public void The_first_fault_in_the_file_is_the_one_reported(string line, string phrase)
    {
        string rows = string.Concat(Enumerable.Repeat("a fairly long name,1,0.5\n", 60_000));
        Refuses(
            $"adjust {Write("in.csv", $"id,n,p\n{rows}{line}{rows}z,1,7\n{rows}")} -o out.csv --threads 8",
            3,
            phrase
        );
    }

    [Fact]
    public void A_Git_LFS_pointer_is_named() =>
        Refuses(
            $"adjust {Write("in.parquet", "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n")} -o "
                + "out.parquet",
            3,
            "git lfs pull"
        );

    [SkippableFact]
    public void A_wrong_page_checksum_is_refused()
    {
        byte[] file = File.ReadAllBytes(Shared("parquet-testing/datapage_v1-uncompressed-checksum.parquet"));
        const string Job = "adjust in.parquet -o out.parquet -p a --scale p --invalid missing";
        Write("in.parquet", file);
        Run(Job);
        file[500] ^= 1;
        Write("in.parquet", file);
        Refuses(Job, 3, "row group 1, column 'a'", "checksum");
    }

    [Fact]
    public void Each_limit_gives_a_refusal_within_a_small_budget()
    {
        void Refused(byte[] content, string phrase) =>
            Refuses($"adjust {Write("in", content)} -o out --memory 1G", 3, phrase);
        static byte[] Parquet(byte[] footer, int? length = null) =>
            [.. "PAR1"u8, .. footer, .. BitConverter.GetBytes(length ?? footer.Length), .. "PAR1"u8];

        Refused(Parquet([0], int.MaxValue), "the limit is 256M");
        Refused(Parquet([.. Enumerable.Repeat((byte)0x1c, 100_000)]), "nests deeper");
        Refused(Parquet([0x29, 0xfc, 0xff, 0xff, 0xff, 0x7f]), "ends too early");
        Refused(
            Parquet(
                new ThriftStruct().SetStructs(2, [new ThriftStruct().SetInt32(5, int.MaxValue)]).ToBytes().ToArray()
            ),
            "number of columns"
        );
        Refused([.. Enumerable.Repeat((byte)',', Limits.Columns + 1), (byte)'\n'], "more fields than the limit");
        Refused(
            [
                .. Enumerable
                    .Repeat("p\n"u8.ToArray(), 1)
                    .Concat(Enumerable.Repeat("0.5\n"u8.ToArray(), 20_000))
                    .SelectMany(line => line),
                .. Enumerable.Repeat((byte)'1', 3 * Limits.LineBytes),
            ],
            "line 20002: the line is longer"
        );

        Sql("copy (select u(i, 1) as p from range(10) t(i)) to './small.parquet'");
        byte[] file = Bytes("small.parquet");
        ThriftStruct
            .Parse(file.AsMemory(4))
            .SetInt32(2, int.MaxValue)
            .SetInt32(3, 1)
            .ToBytes()
            .CopyTo(file.AsMemory(4));
        Refused(file, "decompressed size is 2147483647");
    }
}
