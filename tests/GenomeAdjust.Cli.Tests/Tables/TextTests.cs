using System.IO.Compression;
using System.Text;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Text as programs and people save it.</summary>
public class TextTests : Sandbox
{
    /// <summary>Each case is the output, with what BH adds in «». The input is the rest.</summary>
    [Theory]
    [InlineData("id\tp«\tp_bh»\na\t0.01«\t0.02»\nb\tNaN«\tNaN»\nc\t0.04«\t0.04»\n")]
    [InlineData("id,P«,P_bh»\r\na,1E-2«,0.02»\r\nb,«,»\r\nc,.04«,0.04»")]
    [InlineData("id,p«,p_bh»\ra,0.01«,0.02»\r\rc,0.04«,0.04»\r")]
    [InlineData("\uFEFFp;id«;p_bh»\n0,01;a«;0,02»\n;\n0,04;c«;0,04»\n;\n")]
    [InlineData("id,p«,p_bh»\na,\"0,01\"«,\"0,02\"»\nc,\"0,04\"«,\"0,04\"»\n")]
    [InlineData(
        " CHR  SNP      P «P_bh »\n   1  rs1   0.01 «0.015 »\n   1  rs2     NA «NA »\n   2  rs3    INF «0 »\n   2  "
            + "rs4    0.04 «0.04 »\n"
    )]
    [InlineData("##mask=<a,\"b>\nID LOG10P« LOG10P_bh»\na 400« 399.69897000433605»\nb 0« 0»\n")]
    [InlineData("Results of run 5, \"batch\n\nid,p«,p_bh»\na,0.01«,0.02»\n# a remark\nc,0.04«,0.04»\n")]
    [InlineData("Title,,\nDate,2024,\n,,\nid,n,PValue«,PValue_bh»\na,1,0.01«,0.02»\nc,2,0.04«,0.04»\n")]
    [InlineData("sep=;\nid ; p «;p_bh»\na ; 0.01 «;0.02»\nc ; 0.04 «;0.04»\n")]
    [InlineData("stat pvalue« pvalue_bh»\ng1 0.9 0.37« 0.37»\n")]
    [InlineData("\"\",\"pvalue\",\"padj\"«,\"pvalue_bh\"»\n\"a,\n\"\"b\"\"\",0.01,0.5«,0.02»\n\"c\",0.04,0.5«,0.04»\n")]
    [InlineData("\"note\" \"p\"« \"p_bh\"»\n\"1\" \"a \\\"b\\\"\" 0.01« 0.02»\n\"2\" \"c\" 0.04« 0.04»\n")]
    [InlineData("note\tp«\tp_bh»\n5\" wide\t0.01«\t0.02»\n\"A\" allele\t0.04«\t0.04»\n")]
    [InlineData("id,p«,p_bh»\na,0.01,«0.02,»\nc,0.04,«0.04,»\n")]
    [InlineData("0.01«\t0.02»\nNA«\tNA»\n0.04«\t0.04»\n")]
    [InlineData("0,01«\t0,02»\n0,04«\t0,04»\n")]
    [InlineData("p«\tp_bh»\n0,001«\t0,002»\n1«\t1»\n")]
    [InlineData(
        "p_value\tid«\tp_value_bh»\n#NA\ta«\t#NA»\n1.0D-2\tb«\t0.01»\n.\tc«\t#NA»\nnull\td«\t#NA»\n-nan\te«\t#NA»\n"
    )]
    [InlineData("P«\tP_bh»\n1e-400«\t3e-400»\n1e-350«\t1.5e-350»\n0.5«\t0.5»\n")]
    [InlineData("id\tp«\tp_bh»\n")]
    [InlineData("stat\tpvalue\tnote«\tpvalue_bh»\ng1\t7\t0.01\t«\t0.02»\ng2\t8\t0.04\t«\t0.04»\n")]
    [InlineData("gene,p,q«,p_bh»\na,0.01,0.5,«0.02,»\nc,0.04,0.5,«0.04,»\n")]
    [InlineData("\"d\" \"p\"« \"p_bh\"»\n\"1\" \"a \\\"b\\\" c\" 0.01« 0.02»\n\"2\" \"x\" 0.04« 0.04»\n")]
    [InlineData("path,p«,p_bh»\n\"C:\\\",0.01«,0.02»\n\"x\",0.04«,0.04»\n")]
    [InlineData("p mlogp« mlogp_bh»\n0 400« 399.69897000433605»\n1 NA« 0»\n")]
    [InlineData("stat\tpvalue\tpadj«\tpvalue_bh»\ng1\t0.9\t0.01\t«\t0.02»\ng2\t0.8\t0.04\t«\t0.04»\n")]
    [InlineData("stat,pvalue,«pvalue_bh»\ng1,0.9,0.01«,0.02»\ng2,0.8,0.04«,0.04»\n")]
    [InlineData("\"foo\" \"p\"« \"p_bh\"»\n\"1\" 0.9 0.01« 0.02»\n\"2\" 0.8 0.04« 0.04»\n")]
    [InlineData("# id p« p_bh»\na 0.01« 0.02»\nc 0.04« 0.04»\n")]
    public void Keeps_every_byte_and_adds_fields_in_the_dialect(string marked)
    {
        Write("in.txt", string.Concat(marked.Split('«', '»').Where((_, i) => i % 2 == 0)));
        Run("adjust in.txt -o out.txt -m bh");
        Assert.Equal(marked.Replace("«", "").Replace("»", ""), Encoding.UTF8.GetString(Bytes("out.txt")));
    }

    [Theory]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", "\uFEFF")]
    [InlineData("utf-16", "")]
    [InlineData("utf-32", "\uFEFF")]
    [InlineData("latin1", "")]
    public void Keeps_the_encoding_and_converts_it_for_Parquet(string name, string mark)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Write("in.txt", encoding.GetBytes($"{mark}Gène\tp\r\nÅsa\t0.5\r\n"));
        Run("adjust in.txt -o out.txt -m bh");
        Assert.Equal(encoding.GetBytes($"{mark}Gène\tp\tp_bh\r\nÅsa\t0.5\t0.5\r\n"), Bytes("out.txt"));
        Assert.Equal(
            name == "latin1",
            Run("adjust in.txt -o out.parquet -m bh").Error.Contains("--encoding", StringComparison.Ordinal)
        );
        Assert.Equal("Åsa|0.5", Show("select Gène, p_bh from './out.parquet'"));
    }

    [Fact]
    public void Quoted_line_breaks_survive_the_cuts_between_chunks_in_every_compression()
    {
        Sql(
            "copy (select 'line ' || i || chr(10) || 'and, \"more\"' as note, pow(u(i, 1), 4) as p from range(70000) "
                + "t(i)) to './in.csv'"
        );
        Run("adjust in.csv -o a.csv.gz -m bh");
        Run("adjust a.csv.gz -o b.csv.zst -m holm");
        File.Move(At("b.csv.zst"), At("unnamed"));
        Assert.Equal(0, Shell("cat unnamed | genomeadjust adjust - -o - -m by > c.csv").Code);
        double[] p = Numbers("in.csv", "p");
        foreach (string method in new[] { "bh", "holm", "by" })
            Relative.Equal(Oracle.Adjust(method, p), Numbers("c.csv", $"p_{method}"));
        Assert.Equal(
            Show("select md5(string_agg(note)) from './in.csv'"),
            Show("select md5(string_agg(note)) from './c.csv'")
        );
    }

    [Fact]
    public void Gzip_output_is_BGZF_in_which_each_block_stands_alone()
    {
        Sql("copy (select i, u(i, 1) as p from range(20000) t(i)) to './in.tsv' (delimiter '\t')");
        Run("adjust in.tsv -o plain.tsv");
        Assert.Equal(0, Shell("genomeadjust adjust <(gzip < in.tsv) -o out.tsv.gz").Code);
        using var text = new MemoryStream();
        int size = 0;
        for (byte[] rest = Bytes("out.tsv.gz"); rest.Length > 0; rest = rest[size..])
        {
            Assert.Equal("BC"u8.ToArray(), rest[12..14]);
            using var block = new GZipStream(
                new MemoryStream(rest, 0, size = BitConverter.ToUInt16(rest, 16) + 1),
                CompressionMode.Decompress
            );
            block.CopyTo(text);
        }
        Assert.Equal(28, size);
        Assert.Equal(Bytes("plain.tsv"), text.ToArray());
    }

    [Fact]
    public void A_VCF_comes_only_from_a_VCF_and_its_keys_from_no_study_name()
    {
        Write("in.vcf", File.ReadAllText(Case("no-format.vcf")).Replace("\tS1", "\tP"));
        Assert.Contains("\tLP:LP_bh\t", Run("adjust in.vcf -o - -m bh").Out);
        Refuses("adjust $SAMPLES/gwas.parquet -o out.vcf.gz", 2, "VCF input");
        Refuses("adjust in.vcf -o out.vcf --hits hits.vcf", 2, "VCF input");
        Refuses("adjust in.vcf -o out.bcf", 2, "cannot be written");
    }

    [Fact]
    public void Each_study_of_a_VCF_is_a_family()
    {
        const string Columns = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tA\tB\n";
        const string Site = "1\t5\t.\tA\tG\t.\tPASS\t.\t";
        Write("in.vcf", $"##fileformat=VCFv4.2\n{Columns}{Site}ES:LP:SS\t0.1:0:9\t0.2\n{Site}LP\t400\t3\n");
        Run("adjust in.vcf -o out.vcf -m bonferroni --reject");
        Assert.EndsWith(
            $"{Columns}{Site}ES:LP:SS:LP_bonferroni:LP_bonferroni_reject\t0.1:0:9:0:0\t0.2:.:.:.:.\n"
                + $"{Site}LP:LP_bonferroni:LP_bonferroni_reject\t400:399.69897000433605:1\t3:3:1\n",
            Read("out.vcf")
        );
        Assert.Contains("\n##FORMAT=<ID=LP_bonferroni,Number=A,Type=Float,", Read("out.vcf"));
        Refuses("adjust out.vcf -o again.vcf -m bonferroni", 2, "--prefix");
        Run("adjust in.vcf -o out.parquet -m bonferroni");
        Assert.Equal("0|null 400|3", Show("select A_LP, B_LP_bonferroni from './out.parquet'"));
    }
}
