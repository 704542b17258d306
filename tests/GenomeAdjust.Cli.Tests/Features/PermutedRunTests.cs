namespace GenomeAdjust.Cli.Tests;

/// <summary><c>permutation-fdr</c>, against its definition.</summary>
public class PermutedRunTests : Sandbox
{
    private const int Runs = 3;

    /// <summary>Run 0 is the real one, with effects in 20 of its 100 genes. The p-values have ties.</summary>
    public PermutedRunTests()
    {
        Sql(
            "create table t as select i // 4000 as run, 'g' || i % 100 as gene, 1 + i % 4 as chr, "
                + "1 + i % 4000 * 1000 as pos, if(i % 89 = 0, null, 1e-7 + round(pow(u(i, 1), "
                + $"if(i < 4000 and i % 100 < 20, 4, 1)), 5) * 0.999) as p from range({4000 * (Runs + 1)}) t(i)"
        );
        WriteRuns("true");
    }

    [Fact]
    public void The_worked_example_and_a_study_of_peaks()
    {
        Write("r.csv", "p\n0.001\n0.002\n0.01\n0.04\n");
        Write("a.csv", "p\n0.005\n0.03\n");
        Write("b.csv", "p\n0.02\n0.05\n");
        Run("adjust r.csv -o out.csv -m permutation-fdr --null a.csv b.csv");
        Relative.Equal([0.25, 0.25, 1.0 / 3, 0.5], Numbers("out.csv", "p_permutation_fdr"));

        string peaks = $"{Case("power/lead.tsv")} --null {Case("power/lead-perm.tsv")} --alpha 0.1";
        Assert.Equal("", WarningsOf($"{peaks} -m permutation-fdr,bh"));
        Assert.Equal([36, 47], Json("s.json")["columns"][0]["methods"].AsArray().Select(m => (int)m["discoveries"]));
    }

    [Theory]
    [InlineData("--null nulls", "true")]
    [InlineData("--null nulls/*", "p < 0.05")]
    [InlineData("--null all.parquet --null-column run", "true")]
    [InlineData("--null all.parquet --null-count 3", "p < 0.05")]
    public void Rows_agree_with_the_definition(string nulls, string kept)
    {
        WriteRuns(kept);
        Run($"adjust real.csv -o out.csv {nulls} --strict");
        Relative.Equal(Expected("true"), Numbers("out.csv", "p_permutation_fdr"));
        Run($"adjust real.csv {nulls} --summary s.json");
        Assert.Equal(Runs, (int)Json("s.json")["permuted_runs"]["runs"]);
    }

    [Theory]
    [InlineData("--by chr", "chr = 2")]
    [InlineData("--where chr=3", "chr = 3")]
    [InlineData("--extract 'last=gene:(.)$' --by last", "gene like '%7'")]
    [InlineData("--exclude-region 1:1-2e6", "not (chr = 1 and pos::int <= 2e6)")]
    public void The_permuted_rows_are_chosen_and_grouped_as_the_real_ones(string options, string family)
    {
        Run($"adjust real.csv -o out.csv {options} --null nulls");
        Relative.Equal(Expected(family), Numbers("out.csv", "p_permutation_fdr", $"where {family}"));
    }

    [Theory]
    [InlineData("--null nulls")]
    [InlineData("--null all.parquet --null-column run")]
    public void Genes_are_judged_by_their_smallest_p_in_each_run(string nulls)
    {
        Run($"adjust real.csv -o out.csv --by gene --across permutation-fdr --group-summary g.csv --alpha 0.2 {nulls}");
        Sql("copy (select run, gene, min(p) as p from t group by all order by all) to './least.parquet'");
        double[] least = Numbers("least.parquet", "p", "where run = 0");
        double[] expected = Oracle.PermutationFdr(least, Numbers("least.parquet", "p", "where run > 0"), Runs);
        Relative.Equal(expected, Numbers("g.csv", "group_p_permutation_fdr", "order by gene"));

        double threshold = least.Where((_, gene) => expected[gene] <= 0.2).Max();
        double[] rejected = Numbers("out.csv", "p", "where p_reject::boolean");
        Assert.Equal(Numbers("real.csv", "p").Where(p => p <= threshold), rejected);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Runs_that_do_not_fit_in_memory_give_the_same_result()
    {
        Sql("copy (select 0.5 * u(i, 5) as p from range(6000000) t(i)) to './many.parquet'");
        Sql("copy (select 0.5 * pow(u(i, 6), 2) as p from range(50) t(i)) to './real.csv'");
        const string Job = "real.csv -o out.csv --null many.parquet --null-count 120000";
        Run($"adjust {Job} --memory {LeastMemory(Job)}M");
        Relative.Equal(
            Oracle.PermutationFdr(Numbers("real.csv", "p"), Numbers("many.parquet", "p"), 120_000),
            Numbers("out.csv", "p_permutation_fdr")
        );
    }

    [Fact]
    public void Tiny_p_values_keep_their_order_across_scales()
    {
        Write("r.csv", "LOG10P\n500\n400\n1\n");
        Write("n.csv", "LOG10P\n450\n0.5\n0.2\n");
        Run("adjust r.csv -o out.csv --null n.csv");
        Assert.Equal(2.0 / 3, Math.Pow(10, -Numbers("out.csv", "LOG10P_permutation_fdr")[0]), 1e-12);
    }

    [Theory]
    [InlineData("run = 0 or p < 0.01", "--null nulls", "null-cut")]
    [InlineData("run != 2 or p < 0.01", "--null nulls", "null-cut")]
    [InlineData("run != 2 or p < 0.01", "--null all.parquet --null-column run", "null-cut")]
    [InlineData("run = 0 or chr = 1", "--null nulls", "null-mismatch")]
    public void Runs_that_would_understate_the_rate_are_an_error(string kept, string nulls, string name)
    {
        WriteRuns(kept);
        Assert.Contains(name, Attempt($"adjust real.csv -o out.csv {nulls}").Error);
        Assert.DoesNotContain("out.csv", Files);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--by gene --across permutation-fdr")]
    public void Strong_effects_do_not_hide_a_cut(string levels)
    {
        Sql(
            "copy (select 'g' || i as gene, if(i < 100, (1 + i) * 1e-10, 1e-4 + (i - 99) * 9e-4 / 40) as p from "
                + "range(140) t(i)) to './r.csv'; copy (select 'g' || i as gene, i % 4 as run, (1 + i) * 1e-4 / 18 as "
                + "p from range(18) t(i)) to './n.csv'"
        );
        Refuses($"adjust r.csv --null n.csv --null-column run {levels}", 3, "null-cut");
    }

    [Fact]
    public void A_clump_of_linked_real_tests_is_no_cut()
    {
        Sql(
            "copy (select if(i < 100, (1 + i) * 1e-10, 9.5e-4) as p from range(140) t(i)) to './r.csv'; "
                + "copy (select (1 + i) * 7e-4 / 18 as p from range(18) t(i)) to './n.csv'"
        );
        Assert.DoesNotContain("null-cut", WarningsOf("r.csv --null n.csv --null-count 4"));
    }

    [Theory]
    [InlineData("-log10(p)", "neglog10")]
    [InlineData("case p when 0.001 then 3.2905 when 0.002 then 3.0902 when 0.01 then 2.5758 else 2.0537 end", "z")]
    public void A_stated_scale_is_not_that_of_another_column(string value, string scale)
    {
        Sql($"copy (select {value} as v from unnest([0.001, 0.002, 0.01, 0.04]) t(p)) to './r.csv'");
        Write("n.csv", "p\n0.005\n0.03\n0.02\n0.05\n");
        Run($"adjust r.csv -o out.csv -p v --scale {scale} --output-scale p --null n.csv --null-count 2");
        Relative.Equal([0.25, 0.25, 1.0 / 3, 0.5], Numbers("out.csv", "v_p_permutation_fdr"));
    }

    [Fact]
    public void A_fault_in_the_permuted_files_says_so()
    {
        Write("n.csv", "gene,p\nother,0.5\n");
        Refuses("adjust real.csv --null n.csv --where gene=g1", 3, "In the files of --null");
    }

    [Fact]
    public void Several_runs_that_count_as_one_are_named() =>
        Assert.Equal("null-mismatch", WarningsOf("real.csv --null all.parquet"));

    [Theory]
    [InlineData("-m permutation-fdr", "Give their files with --null")]
    [InlineData("-m bh --null nulls", "permutation-fdr alone")]
    [InlineData("--null nulls --genomic-control", "--genomic-control")]
    [InlineData("--null all.parquet --null-count 3 --by gene --across permutation-fdr", "--null-column")]
    public void What_would_not_hold_is_refused(string options, string phrase) =>
        Refuses($"adjust real.csv {options}", 2, phrase);

    [Theory]
    [InlineData("--null nulls --by chr --hits @hits.csv")]
    [InlineData("--null nulls --by gene --across permutation-fdr --leads @leads.csv --group-summary @g.csv")]
    [InlineData("--null all.parquet --null-column run --by gene --across permutation-fdr --hits @hits.csv")]
    public void A_cluster_gives_the_bytes_of_a_local_run(string options)
    {
        Succeeds("mkdir local cluster");
        string job = $"real.csv -o @out.csv --report @run.html --alpha 0.2 {options}";
        Run($"adjust {job.Replace("@", "local/")}");
        RunStages("work", Run($"submit {job.Replace("@", "cluster/")} --work-dir work --prepare").Out);
        Succeeds("diff -r local cluster");
    }

    private double[] Expected(string family) =>
        Oracle.PermutationFdr(
            Numbers("real.csv", "p", $"where {family}"),
            Numbers("all.parquet", "p", $"where {family}"),
            Runs
        );

    private void WriteRuns(string kept)
    {
        Directory.CreateDirectory(At("nulls"));
        string[] names = ["real.csv", "nulls/1.csv", "nulls/2.csv.gz", "nulls/3.parquet"];
        for (int run = 0; run <= Runs; run++)
            Sql($"copy (select * exclude run from t where run = {run} and ({kept})) to './{names[run]}'");
        Sql($"copy (from t where run > 0 and ({kept})) to './all.parquet'");
    }
}
