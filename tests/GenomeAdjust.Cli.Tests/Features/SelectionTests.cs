using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Which values are the tests: comparisons, test statistics, patterns of columns and their pool.</summary>
public class SelectionTests : Sandbox
{
    private const string Variants =
        "id,chr,MAF,INFO,p\na,1,0.01,0.9,0.01\nb,X,0.005,1,0.02\nc,23,0.3,0.8,0.03\nd,NA,NA,0.95,0.04\n"
        + "e,2,0.5,-9,1e-400\n";
    private const string Tissues = """
        select i, 'g' || i % 7 as gene, 1 + i % 3 as w, pow(u(i, 1), if(i % 7 = 0, 4, 1)) as pval_liver,
               case when i % 11 > 0 then pow(u(i, 2), if(i % 14 = 0, 9, 1)) end as pval_lung, u(i, 3) as pval_skin
        from range(30000) t(i)
        """;

    [Theory]
    [InlineData("'MAF>=0.01'", "a c e")]
    [InlineData("'MAF > 0.01'", "c e")]
    [InlineData("'MAF<1e-2'", "b")]
    [InlineData("'MAF<=0.3' --where 'MAF>0.005'", "a c")]
    [InlineData("'MAF>=0.01' --where 'INFO>0.8'", "a")]
    [InlineData("'INFO!=1.0'", "a c d e")]
    [InlineData("'INFO<0.9' --missing -9", "c")]
    [InlineData("'chr!=23'", "a b e")]
    [InlineData("'chr!=X' --where 'chr!=1'", "c e")]
    [InlineData("'chr<23' --where id=a --where id=c", "a")]
    [InlineData("'p>0'", "a b c d e")]
    public void Comparisons_choose_the_tests(string conditions, string tests)
    {
        Run($"adjust {Write("in.csv", Variants)} -o out.csv -m bonferroni --where {conditions} --summary s.json");
        Assert.Equal(
            tests,
            Show(
                "select id from read_csv('./out.csv', all_varchar = true, nullstr = ['', 'NA']) where p_bonferroni is "
                    + "not null"
            )
        );
        Assert.Equal(tests.Split(' ').Length, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Theory]
    [InlineData("'chr!=chrX'", "no row has that value")]
    [InlineData("'chr!=X,10'", "no row has that value")]
    [InlineData("'chr!=24'", "no row has that value")]
    [InlineData("'P<0.3'", "by their own outcome")]
    [InlineData("'LOG10P>0.5'", "by their own outcome")]
    [InlineData("'CHISQ>1'", "by their own outcome")]
    [InlineData("'chr!=X' --where 'chr!=1'", null)]
    public void A_condition_that_is_probably_a_mistake_gets_a_warning(string conditions, string? phrase)
    {
        Write("in.csv", "chr,CHISQ,P,LOG10P\n1,6.634897,0.01,2\nX,2.705543,0.1,1\n2,0.4549364,0.5,0.30103\n");
        string log = Run($"adjust in.csv -q --where {conditions}").Error;
        Assert.Equal(phrase is not null, log.Contains(phrase ?? "warning", StringComparison.Ordinal));
    }

    [Fact]
    public void One_filtered_group_says_what_all_lose()
    {
        Sql("copy (select i // 50 as g, u(i, 1) / if(i < 50, 1e6, 1) as p from range(2000) t(i)) to './in.csv'");
        Assert.Contains("left out for every group", Run("adjust in.csv --by g -m bh --group-summary g.csv").Error);
        Assert.All(Numbers("g.csv", "simes_p"), p => Assert.True(double.IsNaN(p)));
    }

    [Fact]
    public void What_a_double_cannot_hold_is_no_limit_and_no_statistic()
    {
        Refuses($"adjust {Write("in.csv", Variants)} --where 'p>1e-350'", 2, "too small to compare");
        Refuses($"adjust {Write("z.csv", "Z\n1\n-Inf\n")}", 3, "line 3", "is infinite");
        Run("adjust z.csv -o out.csv -m bh --invalid missing");
        Relative.Equal([0.31731050786291404, double.NaN], Numbers("out.csv", "Z_p_bh"));
    }

    [Fact]
    public void Pooled_columns_each_report_the_lambda_that_deflated_them()
    {
        // Three values whose middle one has the chi-square 4 or 9, over the null's median.
        Write("in.csv", "g,z_a,z_b\nx,1,1\nx,2,3\nx,5,5\ny,0.1,0.1\n");
        Run("adjust in.csv -p 'z_*' --scale z --pool --by g --genomic-control --group-summary g.csv --report r.html");
        Relative.Equal(
            [4 / 0.4549364231, 9 / 0.4549364231],
            [Numbers("g.csv", "lambda_z_a")[0], Numbers("g.csv", "lambda_z_b")[0]],
            1e-9
        );
        Assert.Contains(">19.783<", Read("r.html"));
    }

    [Fact]
    public void A_float_is_compared_as_it_was_written_and_a_folder_key_as_a_number()
    {
        Sql(
            "copy (select i + 9 as chrom, 0.01::float as maf, 0.1::double as p from range(3) t(i)) to './in' (format "
                + "parquet, partition_by chrom)"
        );
        Run("adjust in --where 'maf>=0.01' --where 'chrom>9' --summary s.json");
        Assert.Equal(2, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Theory]
    [InlineData("'chr<23'", 3, "line 3, column 'chr': 'X' is no number")]
    [InlineData("'MAF>rare'", 2, "compares with a number")]
    [InlineData("'MAF>0.9'", 3, "no row has MAF>0.9.")]
    [InlineData("MAF", 2, "need quotes")]
    [InlineData("'MAFF>0'", 2, "Did you mean 'MAF'")]
    public void A_bad_comparison_is_refused(string condition, int code, string phrase) =>
        Refuses($"adjust {Write("in.csv", Variants)} -o out.csv --where {condition}", code, phrase);

    [Fact]
    public void Signs_in_names_and_values_keep_their_meaning()
    {
        Write("in.csv", "<kind>,Pr(>F),change,p\nx,0.1,A>G,0.1\nx,0.9,A>G,0.2\ny,0.1,A>G,0.3\nx,0.1,C>=T,0.4\n");
        Run("adjust in.csv -p p -o out.csv -m bh --where '<kind>=x' --where 'Pr(>F)<0.5' --where 'change=A>G'");
        Assert.Equal([0.1, double.NaN, double.NaN, double.NaN], Numbers("out.csv", "p_bh"));
        Assert.Contains("chooses the tests by their own outcome", Run("adjust in.csv -p p --where 'p<0.35'").Error);
    }

    [Theory]
    [InlineData("SNP A1 A2 Z N", "-1.96 0 50 NA", "", "Z")]
    [InlineData("SNP A1 A2 Z N", "1.96 0 -50 NA", "-p Z", "Z")]
    [InlineData("SNP A1 A2 STAT N", "1.96 0 -50 NA", "-p STAT --scale z", "STAT")]
    [InlineData("SNP A1 A2 CHISQ N", "3.8416 0 2500 NA", "--scale chisq", "CHISQ")]
    public void A_statistic_stands_in_for_p(string header, string values, string options, string name)
    {
        Write("in.txt", $"{header}\n{string.Concat(values.Split(' ').Select(value => $"rs1 A G {value} 500\n"))}");
        Run($"adjust in.txt -o out.csv -m bonferroni {options}");
        Run($"adjust in.txt -o out.parquet -m bonferroni --output-scale neglog10 {options}");

        // R: 3 * 2 * pnorm(-1.96), and -(log(6) + pnorm(-50, log.p = TRUE)) / log(10).
        Relative.Equal([0.149987370889323, 1], Numbers("out.csv", $"{name}_p_bonferroni", "limit 2"));
        Assert.Matches(@",6\.483587\d*e-545\n", Read("out.csv"));
        Relative.Equal([0, 544.188184611613, double.NaN], Numbers("out.parquet", $"{name}_neglog10_bonferroni")[1..]);
    }

    [Theory]
    [InlineData("id,chisq\na,1\nb,-2\n", "--scale chisq", 3, "line 3, column 'chisq': '-2' is negative")]
    [InlineData("id,z\na,1\nb,high\n", "", 3, "line 3, column 'z': 'high' is no number")]
    [InlineData("id,p\na,0.1\n", "--scale z", 2, "no column is named for --scale z")]
    [InlineData("id,p\na,0.1\n", "-p p --scale z", 2, "named and valued like a p-value")]
    [InlineData("id,z_a,z_b\na,1,2\n", "--scale z", 2, "-p z_a  -p z_b")]
    [InlineData("id,z_depth\na,3\n", "", 2, "no column has both the name")]
    [InlineData("id,t\na,3\n", "", 2, "no column has both the name")]
    [InlineData("id,p\na,0.1\n", "-p 'pval_*'", 2, "matches 'pval_*'")]
    public void A_doubtful_column_is_refused(string table, string options, int code, string phrase) =>
        Refuses($"adjust {Write("in.csv", table)} {options}", code, phrase);

    [Fact]
    public void A_pattern_passes_over_what_is_no_test()
    {
        Outcome outcome = Run(
            $"adjust {Write("a.csv", "pval_a,PVAL_b,pval_a_bh,n\n0.1,0.2,0.1,5\n")} -p 'pval_*' -m holm -o -"
        );
        Assert.StartsWith("pval_a,PVAL_b,pval_a_bh,n,pval_a_holm,PVAL_b_holm\n", outcome.Out);
        Assert.Contains("also matches 'pval_a_bh'", outcome.Error);
        Write("b.csv", "pval_a,pval_b,pval_c\n0.1,0.2,0.3\n");
        Refuses("adjust a.csv b.csv -p 'pval_*'", 3, "b.csv, column 'pval_c'");
    }

    [Theory]
    [InlineData("-m bh,holm,hommel,qvalue,lfdr", "bh holm hommel qvalue lfdr")]
    [InlineData("-m bonferroni --tests 100000", "bonferroni")]
    [InlineData("-m hommel", "hommel")]
    [InlineData("-m bh --weights w --by gene --group-summary @.tsv", "bh")]
    [InlineData("-m bh --by gene --across bh --group-summary @.tsv", "bh")]
    [InlineData("-m bh --sets gene --set-summary @.tsv", "bh")]
    [InlineData("--filter-by i --by w --group-summary @.tsv", "bh")]
    public void A_pool_is_the_family_of_the_columns_stacked(string options, string methods)
    {
        string[] tissues = ["liver", "lung", "skin"];
        Sql($"copy ({Tissues}) to './wide.parquet'");
        Sql(
            "copy "
                + "("
                + string.Join(
                    " union all ",
                    tissues.Select(tissue => $"select i, gene, w, pval_{tissue} as p from './wide.parquet'")
                )
                + ") to './long.parquet'"
        );
        Run(
            "adjust wide.parquet -o a.parquet -p 'pval_*' --pool --reject --summary a.json --report a.html "
                + $"{options.Replace('@', 'a')}"
        );
        Run($"adjust long.parquet -o b.parquet --reject {options.Replace('@', 'b')}");
        foreach ((int index, string method) in methods.Split(' ').Index())
        {
            foreach (string suffix in new[] { method, $"{method}_reject" })
                Assert.Equal(
                    Numbers("b.parquet", $"p_{suffix}"),
                    tissues.SelectMany(tissue => Numbers("a.parquet", $"pval_{tissue}_{suffix}"))
                );
            foreach ((string tissue, JsonNode column) in tissues.Zip(Json("a.json")["columns"].AsArray()))
                Assert.Equal(
                    Numbers("a.parquet", $"pval_{tissue}_{method}_reject").Count(passes => passes == 1),
                    (int)column["methods"][index]["discoveries"]
                );
        }
        if (options.Contains('@'))
            Assert.Equal(Read("b.tsv"), Read("a.tsv"));
    }

    [Fact]
    public void Pooled_columns_keep_their_own_lambda()
    {
        Sql($"copy ({Tissues}) to './wide.parquet'");
        Run("adjust wide.parquet -o own.parquet -p 'pval_*' -m bh --genomic-control");
        Run("adjust wide.parquet -o pooled.parquet -p 'pval_*' -m bh --genomic-control --pool --hits hits.csv");
        double[] All(string file, string suffix) =>
            [.. "liver lung skin".Split(' ').SelectMany(tissue => Numbers(file, $"pval_{tissue}_{suffix}"))];
        Relative.Equal(Oracle.Adjust("bh", All("own.parquet", "gc")), All("pooled.parquet", "bh"));
    }
}
