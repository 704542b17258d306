using Apache.Arrow.Ipc;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Arrow and Feather. tests/python has the files of pyarrow, Polars and R, and all types.</summary>
public class ArrowTests : Sandbox
{
    [Theory]
    [InlineData(300_000, true, null, "out.arrow")]
    [InlineData(300_000, false, CompressionCodecType.Zstd, "out.feather")]
    [InlineData(65_536, true, CompressionCodecType.Lz4Frame, "out.arrows")]
    [InlineData(999, false, null, "out")]
    public void Batches_of_any_size_give_the_results_of_the_same_table_in_Parquet(
        int rows,
        bool isFile,
        CompressionCodecType? codec,
        string output
    )
    {
        MakeInput(300_000, rows, isFile, codec);
        const string Job = "-m bh --by gene --where 'pos>90' --loci @loci.tsv --hits @hits.tsv";
        Run($"adjust in.parquet -o out.parquet {Job.Replace("@", "parquet-")}");
        Run($"adjust in.arrow -o {output} {Job.Replace("@", "arrow-")}");
        Assert.Equal(Numbers("out.parquet", "p_bh"), ArrowFiles.Numbers(Bytes(output), "p_bh"));
        Assert.Equal(Numbers("in.parquet", "p"), ArrowFiles.Numbers(Bytes(output), "p"));
        Assert.Equal(output is "out.arrow" or "out.feather", Bytes(output).AsSpan().StartsWith("ARROW1"u8));
        Assert.Equal(Read("parquet-hits.tsv"), Read("arrow-hits.tsv"));
        Assert.Equal(Read("parquet-loci.tsv"), Read("arrow-loci.tsv"));
    }

    [Theory]
    [InlineData("in.parquet", "")]
    [InlineData("in.csv", "--compression-level 1")]
    [InlineData("in.arrow", "--compression-level 3")]
    public void Any_table_can_be_written_as_Arrow(string input, string options)
    {
        MakeInput(5000, 1000);
        Sql("copy (from './in.parquet') to './in.csv'");
        Assert.Equal("", WarningsOf($"{input} -m bh -o out.arrow {options}"));
        Relative.Equal(Oracle.Adjust("bh", Numbers("in.parquet", "p")), ArrowFiles.Numbers(Bytes("out.arrow"), "p_bh"));
        Assert.Equal(options != "", Bytes("out.arrow").Length < Bytes("in.arrow").Length);
    }

    [Fact]
    public void A_stream_passes_through_pipes_and_a_folder_keeps_its_formats()
    {
        MakeInput(5000, 1000, isFile: false);
        Succeeds(
            $"mkdir in && cat in.arrow | tee in/a.arrows | '{Binary}' adjust - -m bh -o - >piped && cp in.parquet in"
        );
        Run("adjust in -m bh --per-file -o out");
        Assert.Equal(Numbers("out/in.parquet", "p_bh"), ArrowFiles.Numbers(Bytes("piped"), "p_bh"));
        Assert.Equal(Numbers("out/in.parquet", "p_bh"), ArrowFiles.Numbers(Bytes("out/a.arrows"), "p_bh"));
    }

    [Fact]
    public void A_few_bytes_cannot_claim_billions_of_rows()
    {
        Apache.Arrow.RecordBatch nothing = new Apache.Arrow.RecordBatch.Builder()
            .Append("p", true, new Apache.Arrow.NullArray(int.MaxValue))
            .Build();
        Refuses($"adjust {Write("in.arrow", ArrowFiles.Write([nothing]))}", 3, $"claims {int.MaxValue} rows");
    }

    [Fact]
    public void A_file_that_is_cut_short_or_joined_to_another_is_never_taken_for_whole()
    {
        MakeInput(5000, 1000);
        byte[] stream = ArrowFiles.FromParquet(At("in.parquet"), 1000, isFile: false);
        Refuses($"adjust {Write("cut.arrow", Bytes("in.arrow")[..^3])} -o out.arrow", 3, "cut short");
        Refuses($"adjust {Write("cut.arrows", stream[..^99])} -o out.arrow", 3, "cut short");
        Refuses($"adjust {Write("twice.arrows", [.. stream, .. stream])} -o out.arrow", 3, "more follows its end");
        Assert.Equal("unfinished-input", WarningsOf(Write("open.arrows", stream[..^8])));
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_its_remedy()
    {
        Sql("copy (select [1, 2] as list, 0.5::double as p) to './in.parquet'");
        Write("in.arrow", ArrowFiles.FromParquet(At("in.parquet"), 10));
        Refuses("adjust in.arrow -o out.parquet", 3, "'list'", "Write a .arrow output");
        Refuses("adjust in.parquet -o out.arrow", 3, "'list'", "Write a .parquet output");
        Refuses("adjust in.arrow -o out.arrow.gz", 2, "--compression-level");
        Succeeds("gzip in.arrow");
        Refuses("adjust in.arrow.gz -o out.arrow", 3, "Decompress it first");
    }

    [Theory]
    [InlineData("FEA1")]
    [InlineData("ARROW1")]
    public void Text_may_start_with_the_letters_of_a_mark(string name) =>
        Assert.EndsWith("a,0.5,0.5\n", Run($"adjust {Write("in.csv", $"{name},p\na,0.5\n")} -m bh -o -").Out);

    [SkippableFact]
    public void Feathers_first_version_is_read_and_written_in_the_second()
    {
        Run($"adjust {Shared("real/skeletalvis_pvalues.feather")} -p GSE58203_2 -m bh -o out.feather");
        double[] p = ArrowFiles.Numbers(Bytes("out.feather"), "GSE58203_2");

        // As pyarrow reads the input.
        Assert.Equal((1003, 176), (p.Length, p.Count(double.IsNaN)));
        Relative.Equal([410.9713012199928], [p.Where(double.IsFinite).Sum()]);
        Relative.Equal(Oracle.Adjust("bh", p), ArrowFiles.Numbers(Bytes("out.feather"), "GSE58203_2_bh"));
    }

    private void MakeInput(int rows, int batchRows, bool isFile = true, CompressionCodecType? codec = null)
    {
        Sql(
            "copy (select if(i % 89 = 0, null, 'gene' || i // 700) as gene, 1 + i // 90000 as chr, i * 90 as pos, "
                + $"if(i % 97 = 0, null, pow(u(i, 2), if(i % 50 = 0, 20, 1)))::double as p from range({rows}) t(i)) "
                + "to './in.parquet' (row_group_size 1000000)"
        );
        Write("in.arrow", ArrowFiles.FromParquet(At("in.parquet"), batchRows, isFile, codec));
    }
}
