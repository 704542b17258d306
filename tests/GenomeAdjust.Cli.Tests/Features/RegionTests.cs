namespace GenomeAdjust.Cli.Tests;

/// <summary><c>--exclude-region</c> and <c>--locus-region</c>.</summary>
public class RegionTests : Sandbox
{
    private const string Peaks =
        "chr,pos,p\n6,24000000,1e-9\n6,25000000,1e-10\n6,30000000,1e-30\n6,34000000,1e-12\n6,34000001,0.5\n"
        + "7,30000000,1e-9\nX,100,0.2\n";

    [Theory]
    [InlineData("chr, pos", "6:25e6-34e6")]
    [InlineData("'chr' || chr as CHROM, pos", "6:25000000-34000000")]
    [InlineData("chr || ':' || pos || ':A:G' as variant_id", "chr6:25,000,000-34,000,000")]
    public void The_rows_of_a_region_stay_but_are_no_tests(string place, string region)
    {
        Write("peaks.csv", Peaks);
        Sql($"copy (select {place}, p from './peaks.csv') to './in.parquet'");
        Run($"adjust in.parquet -o out.csv -m bonferroni --exclude-region {region} --summary s.json");
        Relative.Equal([4e-9, double.NaN, double.NaN, double.NaN, 1, 4e-9, 0.8], Numbers("out.csv", "p_bonferroni"));
        Assert.Equal(3, (int)Json("s.json")["excluded_regions"][0]["rows"]);
    }

    [Fact]
    public void Regions_add_up_and_take_any_spelling_of_a_chromosome()
    {
        Write("in.csv", Peaks);
        Run("adjust in.csv --exclude-region chrx:1-5e2 --exclude-region 6:1-31e6 --loci loci.csv --summary s.json");
        Assert.Equal(3, (int)Json("s.json")["columns"][0]["tests"]);
        Assert.Equal("6|34000000 7|30000000", Show("select chr, pos from './loci.csv' order by chr"));
    }

    [Fact]
    public void A_locus_region_holds_at_most_one_lead()
    {
        Write("in.csv", Peaks);
        Run("adjust in.csv -m bh --loci loci.csv --locus-region 6:25e6-34e6");
        Assert.Equal("6|24000000 6|30000000 7|30000000", Show("select chr, pos from './loci.csv' order by chr, pos"));
    }

    [Theory]
    [InlineData("--exclude-region")]
    [InlineData("--loci loci.csv --locus-region")]
    public void A_region_that_cannot_be_meant_is_said(string option)
    {
        Write("in.csv", Peaks);
        foreach (string malformed in (string[])["6", "6:25e6", "6:25M-34M", "6:1.5-9", "6:25,5-99", "6:1-2,7:1-2"])
            Refuses($"adjust in.csv {option} {malformed}", 2, "CHROMOSOME:START-END");
        Refuses($"adjust in.csv {option} 6:9-1", 2, "ends before it starts");
        Assert.Contains("unmatched-region", WarningsOf($"in.csv {option} 16:1-9"));
        Assert.DoesNotContain("unmatched-region", WarningsOf($"in.csv {option} 6:25e6-34e6"));
    }

    [Fact]
    public void A_table_without_places_is_refused()
    {
        Write("in.csv", "p\n0.5\n");
        Refuses("adjust in.csv --exclude-region 6:1-9", 2, "--exclude-region");
    }

    [Fact]
    public void Leaving_rows_out_raises_no_alarm_about_the_tables_own_adjustment()
    {
        Sql("copy (select 1 + i % 9 as chr, i * 9000 as pos, u(i, 1) ^ 2 as p from range(1, 5000) t(i)) to './a.csv'");
        Run("adjust a.csv -o own.csv -m bh");
        Succeeds("sed -i 1s/p_bh/padj/ own.csv");
        Assert.Equal("", WarningsOf("own.csv -p p -m bh --exclude-region 6:25e6-34e6"));
    }
}
