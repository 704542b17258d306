using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Made-up studies in which an assumption fails. No figure may then claim more than the rows show.</summary>
public class ClaimTests : Sandbox
{
    private const string TopHits = "null-top-hits.tsv --effective-tests 1e6 --loci loci.tsv --locus-threshold 1e-5";

    public ClaimTests() => Shell($"cp -r '{Case("claims")}'/. .");

    private JsonNode Column => Json("s.json")["columns"][0];

    [Theory]
    [InlineData("filter-on-effect.tsv -m bh --where 'meth.diff>15'", 79, "chosen-by-outcome")]
    [InlineData("top-of-each-cluster.csv -m bh --by group", 103, "other-test-count")]
    [InlineData("top-of-each-cluster.csv -m bh", 102, "stacked-families")]
    [InlineData("top-of-each-cluster.csv -m bh --by group --tests 1000", 75, "")]
    [InlineData("permutation-zeros.csv -m bh", 2, "permutation-zeros")]
    [InlineData("permutation-zeros.csv -m bh --bounds value", 0, "bounds")]
    [InlineData("lambda-one.tsv --effective-tests 1e6 --genomic-control", 1, "")]
    [InlineData("pool-loci.tsv -p a -p b --pool -m holm --loci loci.tsv", 1, "")]
    public void Counts_the_discoveries_and_names_its_doubts(string job, int discoveries, string warnings)
    {
        Assert.Equal(warnings, WarningsOf(job));
        Assert.Equal(discoveries, (int)Column["methods"][0]["discoveries"]);
    }

    [Theory]
    [InlineData("emt/pairs.tsv --group-table emt/genes.tsv --effective-tests tests_emt", 1, 2)]
    [InlineData("where-empties-genes.tsv -m bonferroni --where 'p<0.01' --tests-column n", 0, 20)]
    [InlineData("eigenmt-leads.tsv --effective-tests TESTS", 15, 60)]
    public void Every_gene_counts_with_the_p_that_the_manual_says(string job, int passing, int genes)
    {
        Assert.Equal("", WarningsOf($"{job} --by gene --across bh --hits hits.tsv"));
        JsonNode across = Column["methods"][0]["across"];
        Assert.Equal((passing, genes), ((int)across["discoveries"], (int)across["groups"]));
        Assert.DoesNotContain("\nB\t", Read("hits.tsv"));
    }

    [Fact]
    public void A_gene_without_p_values_counts_where_its_effective_tests_are_a_column()
    {
        Write("in.csv", "gene,p,n\na,0.015,2\nb,NA,2\n");
        Assert.Equal("", WarningsOf("in.csv --by gene --effective-tests n --across bh"));
        Assert.Equal(
            (0, 2),
            ((int)Column["methods"][0]["across"]["discoveries"], (int)Column["methods"][0]["across"]["groups"])
        );
    }

    [Theory]
    [InlineData("--filter-by strength --alpha 0.1")]
    [InlineData("-m bh --weights strength")]
    public void A_covariate_that_is_the_statistic_is_refused_in_any_order_of_the_rows(string options)
    {
        Sql("copy (from './null-with-statistic.tsv' order by P) to './sorted.parquet'");
        foreach (string input in new[] { "null-with-statistic.tsv", "sorted.parquet" })
            Refuses($"adjust {input} {options} -o out.tsv", 3, "as an effect or a test statistic does");
        Assert.Equal("dependent-covariate", WarningsOf($"sorted.parquet {options} --accept dependent-covariate"));
    }

    [Theory]
    [InlineData("i", "")]
    [InlineData("u(i, 2) * if(i % 10 = 0, 20, 1)", "")]
    [InlineData("if(p < 0.02, 5, 1)", "dependent-covariate")]
    public void A_place_or_a_useful_covariate_is_no_outcome_and_a_flag_for_hits_is(string covariate, string warnings)
    {
        Sql(
            $"copy (select pow(u(i, 1), if(i % 10 = 0, 9, 1)) as p, {covariate} as x from range(50000) t(i)) "
                + "to './in.parquet'"
        );
        Assert.Equal(warnings, WarningsOf("in.parquet -m bh --weights x"));
        Assert.Equal(
            warnings == "" ? "" : "chosen-by-outcome",
            WarningsOf("in.parquet -m bh --where 'x>0.5' --where 'x<4e4' --where 'x>=1.01'")
        );
    }

    /// <summary>Sign tests on 1 to 40 pairs, all null. With few pairs, p is mostly 1.</summary>
    [Theory]
    [InlineData("--filter-by pairs")]
    [InlineData("-m bh --weights pairs")]
    [InlineData("-m bh --where 'pairs>=10' --genomic-control")]
    [InlineData("-m bh --where 'p>0.01' --genomic-control")]
    public void A_choice_that_keeps_the_large_p_values_is_sound(string options)
    {
        var random = new Random(1);
        static double Chance(int pairs, int ups) =>
            Enumerable.Range(0, ups).Aggregate(Math.Pow(0.5, pairs), (chance, i) => chance * (pairs - i) / (i + 1));
        string Row(int row)
        {
            int pairs = random.Next(3) > 0 ? random.Next(1, 4) : random.Next(1, 41);
            int ups = Enumerable.Range(0, pairs).Sum(_ => random.Next(2));
            double tail = Enumerable.Range(0, Math.Min(ups, pairs - ups) + 1).Sum(some => Chance(pairs, some));
            return $"g{row},{pairs},{Math.Min(1, 2 * tail)}\n";
        }
        Write("in.csv", $"gene,pairs,p\n{string.Concat(Enumerable.Range(0, 8000).Select(Row))}");
        Assert.Equal("", WarningsOf($"in.csv {options}"));
    }

    [Theory]
    [InlineData("--where call=hit", "chosen-by-outcome")]
    [InlineData("--by call", "filtered-rows")]
    [InlineData("--by half", "")]
    public void A_label_that_marks_the_hits_is_named(string option, string warnings)
    {
        Sql(
            "copy (select i, u(i, 1) as p, if(p < 0.05, 'hit', 'no') as call, i % 2 as half from range(900) "
                + "t(i)) to './in.csv'"
        );
        Assert.Equal(warnings, WarningsOf($"in.csv {option}"));
    }

    [Fact]
    public void No_figure_takes_the_top_hits_for_the_whole_family()
    {
        string job =
            $"{TopHits} --sets CHR --set-summary sets.tsv --group-summary all.tsv --report r.html --multiqc m_mqc.json";
        Assert.Equal("filtered-rows loci-disagree", WarningsOf(job));
        Assert.All(["lambda", "pi0", "simes_p", "bonferroni_p", "true_discoveries"], key => Assert.Null(Column[key]));
        foreach (
            (string file, string bound) in new[]
            {
                ("loci", "locus_true_discoveries"),
                ("sets", "true_discoveries"),
                ("all", "simes_p"),
            }
        )
            Assert.Equal("NA", Show($"select distinct {bound} from './{file}.tsv'"));
        Assert.DoesNotContain("were bounded", Read("r.html"));
        Assert.Contains("no QQ plot", Read("r.html"));
        Assert.DoesNotContain("lambda", Json("m_mqc.json")["data"].ToJsonString());
        Refuses($"adjust {TopHits} --genomic-control", 3, "Give --genomic-control a value");

        // The smallest p is 7.712e-7.
        Assert.Equal("loci-disagree", WarningsOf($"{job} --tests 1000000"));
        Assert.Equal(
            (0, "0"),
            ((int)Column["true_discoveries"], Show("select max(locus_true_discoveries) from './loci.tsv'"))
        );
        Relative.Equal([0.7712], [(double)Column["simes_p"]]);
    }

    [Fact]
    public void Top_hits_need_no_warning_where_nothing_depends_on_their_number() =>
        Assert.Equal("", Run("adjust null-top-hits.tsv --effective-tests 1e6 --hits hits.tsv -q").Error);

    [Theory]
    [InlineData("floor(u(i, 1) * 999) / 999 as p", "permutation-zeros", "none of 999")]
    [InlineData("round(floor(u(i, 1) * 500) / 500, 3) as p", "permutation-zeros", "none of 500")]
    [InlineData("round(floor(u(i, 1) * 300) / 300, 4) as p", "permutation-zeros", "none of 300")]
    [InlineData("floor(u(i, 1) * 20) / 20 as p", "permutation-zeros", "none of 20")]
    [InlineData("floor(u(i, 1) * (300 + i % 2 * 7)) / (300 + i % 2 * 7) as p", "permutation-zeros", "rows share")]
    [InlineData("if(i = 0, 0, printf('%.3g', u(i, 1))::double) as p", "zeros", "underflow")]
    public void The_other_values_say_what_a_zero_is(string columns, string warning, string phrase)
    {
        Sql($"copy (select {columns} from range(5000) t(i)) to './in.csv'");
        Assert.Equal(warning, WarningsOf("in.csv"));
        Assert.Contains(phrase, (string)Json("s.json")["warnings"][0]);
        Assert.Equal(warning == "zeros", Column["true_discoveries"] is not null);
    }

    [Fact]
    public void A_statistic_that_gives_the_p_values_shows_that_their_zeros_are_rounded()
    {
        Sql(
            $"copy (select beta, standard_error, round(p_value, 3) as p from '{Sample("guides/gwas.tsv.gz")}') "
                + "to './in.csv'"
        );
        Assert.Equal("rounded-zeros", WarningsOf("in.csv"));
    }

    /// <summary>
    /// Each gene has 40 variants in 20 blocks, which are the same within. A fifth of the genes are true.
    /// </summary>
    [Fact]
    public void Pi0_is_not_estimated_from_Cauchy_combinations()
    {
        Sql(
            "copy (select i // 40 as gene, if(i % 200 < 2, u(i // 2, 1) / 1e4, u(i // 2, 1)) as p from "
                + "range(40000) t(i)) to './in.parquet'"
        );
        const string Job = "in.parquet --by gene -m bonferroni --combine acat";
        Assert.Equal("", WarningsOf($"{Job} --across bh"));
        int byBh = (int)Column["methods"][0]["across"]["discoveries"];
        Assert.Equal("no-null-share", WarningsOf($"{Job} --across qvalue --pi0-lambda 0.85"));
        Assert.Equal(byBh, (int)Column["methods"][0]["across"]["discoveries"]);
    }

    [Theory]
    [InlineData("if(i % 100 = 0, u(i, 1), 0.9 * u(i, 1))", "-m qvalue", "uneven-nulls")]
    [InlineData("pow(u(i, 1), if(i % 2 = 0, 4, 1))", "-m qvalue", "")]
    [InlineData("if(i % 4 > 0, u(i, 1) / 1e9, u(i, 1))", "-m lfdr", "without-spline")]
    [InlineData("pow(u(i, 1), if(i % 100 = 0, 4, 1))", "-m bh --loci loci.tsv", "loci-disagree")]
    public void A_method_that_does_not_do_what_its_name_says_is_named(string p, string options, string warnings)
    {
        Sql($"copy (select 1 as chr, i + 1 as pos, {p} as p from range(20000) t(i)) to './in.parquet'");
        Assert.Equal(warnings, WarningsOf($"in.parquet {options}"));
    }

    [Fact]
    public void A_group_table_without_shapes_says_which_method_decides_the_rows()
    {
        const string Job = "emt/pairs.tsv --by gene --group-table emt/genes.tsv --across bh";
        Assert.Equal(("no-shapes", ""), (WarningsOf(Job), WarningsOf($"{Job} -m bonferroni")));
    }
}
