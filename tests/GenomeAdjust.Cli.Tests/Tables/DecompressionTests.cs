namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// The inputs are made, and judged, by the compressors' own programs, which the short tests cannot ask for.
/// </summary>
[Trait("Length", "Long")]
public class DecompressionTests : Sandbox
{
    private const string Job = "-o - -m bh --output-format csv";

    public DecompressionTests() =>
        Sql("copy (select 'rs' || i as id, u(i, 1) as p from range(20000) t(i)) to './in.csv'");

    [Theory]
    [InlineData("xz -0 <in.csv")]
    [InlineData("xz -0 --check=sha256 --block-size=100000 <in.csv")]
    [InlineData("head -c 1000 in.csv | xz -0; head -c 8 /dev/zero; tail -c +1001 in.csv | xz -0")]
    [InlineData("gzip <in.csv; head -c 1 /dev/zero")]
    [InlineData("gzip <in.csv; gzip </dev/null; head -c 200000 /dev/zero")]
    [InlineData("head -c 200000 in.csv | bgzip; tail -c +200001 in.csv | gzip")]
    [InlineData("head -c 200000 in.csv | bgzip | head -c -28; tail -c +200001 in.csv | gzip; head -c 9 /dev/zero")]
    [InlineData("head -c 200000 in.csv | gzip; tail -c +200001 in.csv | bgzip")]
    [InlineData("bgzip <in.csv; head -c 200000 /dev/zero")]
    [InlineData("zip -q one in.csv; cat one.zip")]
    [InlineData("zip -q -0 one in.csv; cat one.zip")]
    [InlineData("compress <in.csv")]
    [InlineData("compress -b 10 <in.csv")]
    public void What_gzip_or_xz_accepts_is_read(string make)
    {
        Succeeds($"({make}) >packed; gzip -t <packed || xz -t <packed");
        Assert.Equal(Run($"adjust in.csv {Job}").Out, Run($"adjust packed {Job}").Out);
    }

    [Theory]
    [InlineData("xz -0 <in.csv | head -c -1", "xz data is cut short")]
    [InlineData("xz -0 <in.csv; echo more text", "xz data is cut short")]
    [InlineData("xz -0 <in.csv >a; head -c 50000 a; printf x; tail -c +50002 a", "xz data is cut short")]
    [InlineData("xz --lzma2=preset=0,dict=192M <in.csv", "xz dictionary is larger than the limit of 128M")]
    [InlineData("gzip <in.csv; printf x", "gzip data is cut short")]
    [InlineData("gzip <in.csv; printf '\\x1f'", "gzip data is cut short")]
    [InlineData("gzip <in.csv; head -c 20000 /dev/zero; gzip <in.csv", "gzip data is cut short")]
    [InlineData("gzip <in.csv | head -c -20; head -c 20000 /dev/zero", "gzip data is cut short")]
    [InlineData("bgzip <in.csv; gzip <in.csv | head -c -4", "bgzf data is cut short")]
    [InlineData("bgzip <in.csv | head -c -28", "lacks its end marker")]
    [InlineData("bgzip <in.csv | head -c -999", "lacks its end marker")]
    [InlineData("bgzip <in.csv | head -c -28; head -c 200000 /dev/zero", "lacks its end marker")]
    [InlineData("zstd <in.csv; printf x", "zstd data is cut short")]
    [InlineData("zip -q -0 one in.csv; sed s/rs19999/rs19998/ one.zip", "zip data is cut short")]
    [InlineData("cp in.csv b.csv; zip -q two in.csv b.csv; cat two.zip", "several files")]
    public void What_is_cut_or_followed_by_other_data_is_refused(string make, string phrase)
    {
        Succeeds($"({make}) >packed");
        Refuses("adjust packed -o out.csv", 3, phrase);
    }

    [Theory]
    [InlineData("zero-padded.gz")]
    [InlineData("bgzf-then-gzip.gz")]
    public void Small_files_are_read_so_too(string name)
    {
        Run($"adjust {Case($"files/{name}")} -o out.tsv -m bh");
        Assert.Equal(2, Numbers("out.tsv", "p_bh").Length);
    }

    [Fact]
    public void In_a_folder_what_is_only_read_becomes_gzip()
    {
        Succeeds("mkdir in; xz -0 <in.csv >in/a.csv.xz; zip -q in/b.csv.zip in.csv");
        Run("adjust in -o out -m bh --per-file");
        Assert.Equal(Run($"adjust in.csv {Job}").Out, Succeeds("cmp out/{a,b}.csv.gz && gzip -dc out/a.csv.gz"));
        Run("adjust in -o typed --output-format parquet");
        Assert.Contains("typed/a.parquet", Files);
        Refuses("adjust in.csv -o out.csv.xz", 2, ".xz files cannot be written");
    }
}
