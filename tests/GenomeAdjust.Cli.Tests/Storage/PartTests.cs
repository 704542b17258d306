using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Cli.Tests;

/// <summary>One large input that several tasks scan.</summary>
public class PartTests : Sandbox
{
    [Theory]
    [InlineData(
        "in.parquet",
        "-o @out.parquet -m bh,hommel --reject --hits @hits.tsv --report @run.html --loci @loci.tsv"
    )]
    [InlineData("in.parquet", "-o @out.tsv -m holm --by gene --across bh --group-summary @genes.tsv")]
    [InlineData("in.tsv.gz", "-o @out.tsv.gz -m bh --reject --hits @hits.tsv --report @run.html --loci @loci.tsv")]
    [InlineData("in.tsv.gz", "-o @out.tsv -m bh --by gene --filter-by weight --digits 4")]
    [InlineData("in.parquet", "-o @out.csv.gz -m bh")]
    [InlineData("in.arrow", "-o @out.arrow -m bh --by gene --reject --hits @hits.arrow")]
    [InlineData("in.arrow", "-o @out.arrows --compression-level 1 --extract 'k=gene:(.)$' --loci @loci.parquet")]
    [InlineData("in.parquet", "-o @out.parquet --weight-by weight --exclude-region 2:1-1e8 --report @run.html")]
    [InlineData("in.tsv.gz", "-o @out.tsv --extract 'k=gene:(.)$' --by k --weight-by weight --leads @leads.tsv")]
    [InlineData("in.parquet", "-m bh --loci @loci.tsv --locus-region 2:1-1e8 --null in.tsv.gz -m permutation-fdr")]
    [InlineData("in.tsv.gz", "-o @out.parquet -m bh --weights weight")]
    [InlineData("in.tsv.gz", "-m bh --hits @hits.tsv")]
    [InlineData("small.tsv in.parquet in.tsv.gz", "-o @out -m bh --per-file --across bh --hits @hits.tsv")]
    [Trait("Length", "Long")]
    public void The_parts_give_the_bytes_of_a_local_run(string inputs, string options)
    {
        MakeInputs("'gene' || i // 900");
        Run($"adjust {inputs} {options.Replace("@", "local/")}");
        string stages = Run(
            $"submit {inputs} {options.Replace("@", "cluster/")} --work-dir work "
                + "--part-size 100K --max-tasks 5 --prepare"
        ).Out;
        Assert.InRange(int.Parse(stages.Split('\t', '\n')[1], null), 4, 5);
        RunStages("work", stages);

        // Each part ends a compressed block, so there only the text is the same, and not the marker of its bytes.
        Succeeds("find local cluster -name '*.gz' -exec gunzip {} + && diff -r -x .genomeadjust local cluster");
    }

    [Theory]
    [InlineData("out.parquet", "rm .out.parquet*")]
    [InlineData("out.tsv", "truncate -s 1000 .out.tsv*")]
    [InlineData("out.tsv", "head -c 9000000 /dev/zero >$(echo .out.tsv*)")]
    public void Each_task_writes_a_share_of_the_output_and_again_where_it_was_lost(string output, string loss)
    {
        MakeInputs("'gene' || i // 900 || md5(i::text) || md5((-i)::text)");
        Run($"adjust in.parquet -o local/{output}");
        string stages = Run($"submit in.parquet -o {output} --part-size 100K --max-tasks 3 --prepare").Out;
        Assert.EndsWith("write\t3\nassemble\t3\nfinish\t1\n", stages);
        RunStages($"{output}.work", stages.Replace("finish\t1\n", ""));

        Succeeds(loss);
        Assert.NotEqual(0, Attempt($"stage {output}.work finish --task 0").Code);
        Assert.DoesNotContain(output, Files);
        RunStages($"{output}.work", stages);
        Succeeds($"cmp {output} local/{output}");
    }

    [Theory]
    [InlineData("in.parquet", "row 39001")]
    [InlineData("in.arrow", "row 39001")]
    [InlineData("in.tsv.gz", "line 39002")]
    public void A_fault_is_placed_within_the_file(string input, string place)
    {
        MakeInputs("'gene'", p: "if(i = 39000, 7, 0.5)");
        Run($"submit {input} -p p -o out --part-size 100K --max-tasks 2 --prepare");
        Run("stage out.work scan --task 0");
        Refuses("stage out.work scan --task 1", 3, place);
    }

    [Fact]
    public void Text_whose_fields_span_lines_is_not_cut()
    {
        MakeInputs("'two' || chr(10) || 'lines'");
        Assert.StartsWith("scan\t1\n", Run("submit in.tsv.gz -o out --part-size 100K --prepare").Out);
    }

    private void MakeInputs(string gene, string p = "if(i % 97 = 0, null, pow(u(i, 2), if(i % 50 = 0, 20, 1)))")
    {
        Directory.CreateDirectory(At("local"));
        Directory.CreateDirectory(At("cluster"));
        Sql(
            $"create table t as select {gene} as gene, 1 + i // 9000 as chr, i * 9000 as pos, "
                + $"({p})::double as p, u(i, 3) as weight from range(40000) t(i)"
        );
        Sql("copy t to './in.parquet' (row_group_size 4096)");
        Write("in.arrow", ArrowFiles.FromParquet(At("in.parquet"), rows: 3000));
        Sql("copy t to './in.tsv' (delimiter '\t')");
        Sql("copy (from t limit 50) to './small.tsv' (delimiter '\t')");
        using var blocks = new ByteBuffer();
        using var text = new ByteBuffer();
        text.Write(Bytes("in.tsv"));
        Bgzf.Compress(text, blocks, level: null);
        Write("in.tsv.gz", [.. blocks.Written, .. Bgzf.End]);
    }
}
