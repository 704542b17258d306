namespace GenomeAdjust.Cli.Tests;

/// <summary>A pipeline can stop on any doubt, and its earlier outputs stay.</summary>
public class StrictTests : Sandbox
{
    public StrictTests()
    {
        Write("in/a.csv", "p\n0\n0.3\n");
        Write("in/b.csv", "p\n0.01\n0.6\n");
        Write("out.csv", "earlier");
    }

    [Fact]
    public void A_warning_of_the_scan_or_of_a_method_ends_the_run()
    {
        const string Job = "adjust in/a.csv -m qvalue -o out.csv --summary s.json --strict";
        Refuses(Job, 3, "--accept zeros");
        Refuses($"{Job} --accept zeros", 3, "--accept no-null-share");
        Assert.Equal("earlier", Read("out.csv"));
        Assert.Contains("[zeros]", Run($"{Job} --accept zeros,no-null-share").Error);
        Assert.StartsWith("p,p_qvalue", Read("out.csv"));
    }

    [Fact]
    public void No_table_is_removed_by_a_run_that_it_ends()
    {
        Run("adjust in -o folder");
        Refuses("adjust 'in/b.*' -o folder --strict", 3, "--accept removed-tables");
    }

    [Theory]
    [InlineData("zeroes", "'zeros'")]
    [InlineData("symmetric", "'symmetric-matrix'")]
    public void An_unknown_name_gets_the_nearest(string name, string nearest) =>
        Refuses($"adjust in --strict --accept {name}", 2, nearest);

    [Fact]
    public void It_is_a_key_of_a_job_file()
    {
        string Job(string accepted) =>
            Write("job.json", $$"""{"input": "in", "output": "folder", "strict": true, "accept": [{{accepted}}]}""");
        Refuses($"run {Job("\"footer\"")}", 3, "[zeros]");
        Run($"run {Job("\"zeros\"")}");
    }

    [Fact]
    public void The_last_task_of_a_cluster_job_knows_the_warnings_of_all()
    {
        Write("in/b.csv", System.Text.Encoding.Latin1.GetBytes("p,gene\n0.01,Åsa\n0.6,b\n"));
        Write("in/a.csv", "p,gene\n0.02,a\n0.3,b\n");
        string[] stages = Run("submit in --by gene -o folder --work-dir work --prepare --max-tasks 2 --strict")
            .Out.TrimEnd()
            .Split('\n');
        RunStages("work", string.Join('\n', stages[..^1]));
        Outcome last = Attempt("stage work finish");
        Assert.Equal(
            (3, true, false),
            (
                last.Code,
                last.Error.Contains("--accept legacy-encoding", StringComparison.Ordinal),
                Directory.Exists(At("folder"))
            )
        );
    }

    [SkippableTheory]
    [InlineData("deseq2_r_results.csv")]
    [InlineData("epacts_EAR-LENGTH.epacts.gz")]
    [InlineData("eqtl_catalogue_GTEx_V8_adipose.tsv.gz")]
    [InlineData("eqtl_catalogue_permuted.txt.gz")]
    [InlineData("finngen_R9_AB1_ACTINOMYCOSIS.gz")]
    [InlineData("finngen_meta_KIDNEY_TRANSPLANT.tsv.gz")]
    [InlineData("gwasvcf_IEU-a-2.vcf.gz")]
    [InlineData("jaxqtl_cis_qtl_pairs.22.parquet")]
    [InlineData("opentargets_sumstats_GCST005523_chr18.parquet")]
    [InlineData("regenie_firth_Y1.regenie")]
    [InlineData("rounded_mlogp_RA.tsv")]
    [InlineData("spredixcan_BIP.csv")]
    [InlineData("tensorqtl_xqtl_cis_genes.tsv.gz")]
    [InlineData("tensorqtl_xqtl_cis_pairs.tsv.gz")]
    public void A_sound_file_passes(string name) => Assert.Equal("", WarningsOf($"{Shared($"real/{name}")} --strict"));
}
