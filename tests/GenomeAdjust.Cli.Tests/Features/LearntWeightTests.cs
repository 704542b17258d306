using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary><c>--weight-by</c> and <c>--folds</c>.</summary>
public class LearntWeightTests : ReportSandbox
{
    private const string Job = "-p p --weight-by depth --alpha 0.1";

    /// <summary>The chance of an effect grows with the depth.</summary>
    public LearntWeightTests() =>
        Sql(
            "create table t as select 'g' || i as id, 1 + i % 5 as block, 't' || i % 3 as tissue, "
                + "round(u(i, 1), 6) as depth, if(u(i, 1) > 0.8, 'coding', 'other') as kind, if(i % 97 = 0, null, "
                + "if(u(i, 2) < 0.3 * pow(u(i, 1), 6), 0.02 * pow(u(i, 3), 2), u(i, 3))) as p from range(30000) t(i); "
                + "copy t to './in.parquet'"
        );

    [Theory]
    [InlineData("bh", "depth")]
    [InlineData("bh", "kind")]
    [InlineData("bonferroni", "depth")]
    public void The_results_are_those_of_the_written_weights_and_find_more(string method, string covariate)
    {
        string job = $"in.parquet -o out.parquet -p p -m {method} --weight-by {covariate} --alpha 0.1 --folds block";
        Assert.Equal("", WarningsOf(job));
        double[] p = Numbers("out.parquet", "p");
        double[] adjusted = Numbers("out.parquet", $"p_{method}");
        Relative.Equal(Oracle.Weighted(method, p, Numbers("out.parquet", "p_weight")), adjusted, 1e-11);
        Assert.Equal("1 1 1 1 1", Show("select round(avg(p_weight), 11) from './out.parquet' group by block"));
        Assert.Equal("0", Show("select count(*) from './out.parquet' where (p is null) != (p_weight is null)"));

        JsonNode learnt = Json("s.json")["columns"][0]["learnt_weights"];
        int plain = Oracle.Adjust(method, p).Count(q => q <= 0.1);
        int gained = adjusted.Count(q => q <= 0.1) - plain;
        Assert.Equal((plain, gained), ((int)learnt["unweighted_discoveries"], (int)learnt["gained"]));
        Assert.True(gained > plain / 4, $"{gained} more than {plain}");
    }

    [Fact]
    public void A_folds_weights_do_not_depend_on_its_own_p_values()
    {
        Sql("copy (select * replace (if(block = 2, 1 - p, p) as p) from t) to './other.parquet'");
        Run($"adjust in.parquet -o a.parquet {Job} --folds block");
        Run($"adjust other.parquet -o b.parquet {Job} --folds block");
        double[] Weights(string file, int block) => Numbers(file, "p_weight", $"where block = {block}");
        Assert.Equal(Weights("a.parquet", 2), Weights("b.parquet", 2));
        Assert.NotEqual(Weights("a.parquet", 3), Weights("b.parquet", 3));
    }

    [Fact]
    public void The_same_rows_give_the_same_result_in_any_order_files_and_memory()
    {
        Directory.CreateDirectory(At("parts"));
        Sql("copy (from t where block < 3 order by p) to './parts/a.csv.gz'");
        Sql("copy (from t where block >= 3 order by hash(id)) to './parts/b.parquet'");
        Run($"adjust in.parquet -o whole.parquet {Job} --threads 1");
        Run($"adjust parts -o out {Job} --memory {LeastMemory($"parts -o out {Job}")}M");
        Sql("copy (from './out/a.csv.gz' union all from './out/b.parquet') to './joined.parquet'");
        foreach (string column in (string[])["p_weight", "p_bh"])
            Relative.Equal(
                Numbers("whole.parquet", column, "order by id"),
                Numbers("joined.parquet", column, "order by id")
            );
    }

    [Fact]
    public void Each_family_learns_as_if_it_were_alone()
    {
        Run($"adjust in.parquet -o all.parquet {Job} --by tissue --folds block --group-summary g.csv --hits hits.csv");
        Run($"adjust in.parquet -o one.parquet {Job} --where tissue=t1 --folds block");
        const string Own = "where tissue = 't1'";
        Relative.Equal(Numbers("one.parquet", "p_bh", Own), Numbers("all.parquet", "p_bh", Own));
        Assert.Equal(
            Oracle.Adjust("bh", Numbers("in.parquet", "p", Own)).Count(q => q <= 0.1),
            Numbers("g.csv", "unweighted_discoveries", Own).Single()
        );
        Relative.Equal(
            Numbers("all.parquet", "p_weight", "where p_bh <= 0.1 order by id"),
            Numbers("hits.csv", "p_weight", "order by id")
        );
    }

    [Fact]
    public void The_tests_without_a_covariate_share_a_weight()
    {
        Sql("copy (select * replace (if(depth > 0.9, null, depth) as depth) from t) to './gaps.csv'");
        Run($"adjust gaps.csv -o out.parquet {Job} --folds block");
        Assert.Equal(
            "5|true",
            Show("select count(distinct p_weight), min(p_weight) > 2 from './out.parquet' where depth is null")
                .ToLowerInvariant()
        );
    }

    [Theory]
    [InlineData("id, block as chr", "chromosome", "")]
    [InlineData("'chr' || block || '_' || id[2:] || '_A_G' as variant_id", "chromosome", "")]
    [InlineData("id", "ids", "")]
    [InlineData("'rs' || id[2:] as snp", "ids", "linked-folds")]
    [InlineData("kind", "row_number", "")]
    [InlineData("id, 7 as chr", "chromosome", "unweighted-families")]
    public void The_folds_come_from_the_best_that_the_table_has(string columns, string basis, string warnings)
    {
        Sql($"copy (select {columns}, depth, p from t) to './some.csv'");
        Assert.Equal(warnings, WarningsOf($"some.csv {Job}"));
        Assert.Equal(basis, (string)Json("s.json")["columns"][0]["learnt_weights"]["folds"]);
    }

    [Fact]
    public void Too_few_tests_give_the_plain_method_and_a_warning()
    {
        Sql("copy (from t limit 1500) to './few.parquet'");
        Assert.Equal("unweighted-families", WarningsOf($"few.parquet -o out.parquet {Job}"));
        Relative.Equal(Oracle.Adjust("bh", Numbers("few.parquet", "p")), Numbers("out.parquet", "p_bh"));
    }

    [Theory]
    [InlineData("-ln(p)")]
    [InlineData("p")]
    [InlineData("if(p < 0.05, 'strong', 'weak')")]
    [InlineData("-ln(p) * if(block < 3, 1, -1)")]
    public void A_covariate_that_follows_the_results_is_refused(string outcome)
    {
        Sql($"copy (select * replace ({outcome} as depth) from t) to './bad.parquet'");
        Assert.Contains("no error rate holds", Attempt($"adjust bad.parquet -o out.parquet {Job}").Error);
        Assert.DoesNotContain("out.parquet", Files);
        Run($"adjust bad.parquet {Job} --accept dependent-covariate");
    }

    [Theory]
    [InlineData("--weight-by depth -m holm", "bh or for bonferroni")]
    [InlineData("--weight-by depth -m bh,bonferroni", "one method")]
    [InlineData("--folds block", "--weight-by")]
    [InlineData("--weight-by depth --folds p", "is a result of the tests")]
    [InlineData("--weight-by depth --weights depth", "--weights")]
    [InlineData("--weight-by depth --tests 100000", "stated number")]
    public void What_would_not_hold_is_refused(string options, string phrase) =>
        Refuses($"adjust in.parquet -p p {options}", 2, phrase);

    [Fact]
    public void Nobody_expects_weights_to_give_the_padj_of_DESeq2() =>
        Assert.Equal("", WarningsOf("$SAMPLES/guides/deseq2.csv --weight-by baseMean"));

    [Fact]
    public void The_report_plots_the_weights_and_counts_the_gain()
    {
        Report($"in.parquet {Job} --summary s.json");
        Assert.Equal($"{Json("s.json")["columns"][0]["learnt_weights"]["gained"]}", Figure("gained by weights"));
        Assert.Contains("learnt from depth by independent hypothesis weighting", Page.Value);
        Assert.Single(Classed(Page, "weights"));
    }
}
