using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary><c>--filter-by</c> and <c>lfdr</c>, against DESeq2 and qvalue.</summary>
public class FilterTests : Sandbox
{
    private static readonly string References = Path.Join(Repository, "tests", "GenomeAdjust.Tests", "Reference");
    private static readonly string All = Path.Join(References, "deseq2.tsv");

    /// <summary>Writes one of DESeq2's tables, and returns its name.</summary>
    public static string Deseq(Workspace folder, string name)
    {
        string[] lines = File.ReadAllLines(All);
        return folder.Write(
            $"{name}.csv",
            string.Concat(
                lines
                    .Where((line, index) => index == 0 || line.StartsWith(name, StringComparison.Ordinal))
                    .Select(line => line.Replace('\t', ',') + "\n")
            )
        );
    }

    [Fact]
    public void Gives_padj_and_the_cutoff()
    {
        Outcome outcome = Run(
            $"adjust {Deseq(this, "counts")} -o out.csv --filter-by baseMean --alpha 0.1 --summary s.json --hits "
                + "hits.csv"
        );
        double[] padj = Numbers("out.csv", "padj");
        Relative.Equal(padj, Numbers("out.csv", "pvalue_bh"));
        Relative.Equal([.. padj.Where(q => q <= 0.1).Order()], Numbers("hits.csv", "pvalue_bh"));
        JsonNode column = Json("s.json")["columns"][0];
        Relative.Equal(Numbers("out.csv", "cutoff")[0], (double)column["filter"]["cutoff"]);
        int tests = padj.Count(q => !double.IsNaN(q));
        Assert.Equal((tests, (int)column["tested"] - tests), ((int)column["tests"], (int)column["filter"]["filtered"]));
        Assert.Null(column["true_discoveries"]);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Contains(
            $" {padj.Count(q => q <= 0.1)} ",
            Run("adjust counts.csv --filter-by baseMean --alpha 0.1").Out
        );
    }

    [Fact]
    public void Each_group_gets_its_own_cutoff_in_any_order()
    {
        Sql($"copy (from read_csv('{All}', nullstr = 'NA') order by hash(baseMean, pvalue)) to './in.parquet'");
        Run(
            "adjust in.parquet -o out.parquet --by case --filter-by baseMean --alpha 0.1 --group-summary g.tsv "
                + "--summary s.json"
        );
        Relative.Equal(Numbers("out.parquet", "padj"), Numbers("out.parquet", "pvalue_bh"));
        double[] cutoffs = Numbers("in.parquet", "cutoff", "group by \"case\", cutoff order by \"case\"");
        Relative.Equal(cutoffs, Numbers("g.tsv", "filter_cutoff", "order by \"case\""));
        Relative.Equal(
            cutoffs,
            [
                .. Json("s.json")["columns"]
                    [0]["filter"]["groups"]
                    .AsArray()
                    .OrderBy(group => (string)group["group"][0])
                    .Select(group => (double)group["cutoff"]),
            ]
        );
    }

    [Fact]
    public void Rows_that_where_leaves_out_have_no_part_in_the_quantiles()
    {
        Run($"adjust {All} -o out.tsv --where case=ties --filter-by baseMean --alpha 0.1");
        Relative.Equal(
            Numbers("out.tsv", "padj", "where \"case\" = 'ties'"),
            Numbers("out.tsv", "pvalue_bh", "where \"case\" = 'ties'")
        );
    }

    [Fact]
    public void Points_to_the_option_only_where_plain_BH_differs()
    {
        const string Advice = "--filter-by baseMean --alpha 0.1";
        Assert.Contains(Advice, Run($"adjust {Deseq(this, "counts")}").Error);
        Assert.DoesNotContain("--filter-by", Run($"adjust {Deseq(this, "weak")}").Error);
        Sql(
            "copy (select baseMean, pvalue, coalesce(padj, 1) as padj from read_csv('./counts.csv', nullstr = 'NA')) "
                + "to './ones.csv'"
        );
        Assert.Contains(Advice, Run("adjust ones.csv").Error);
        Assert.Contains(
            "0.1 by default and 0.001 here",
            Run("adjust counts.csv --filter-by baseMean --alpha 0.001").Error
        );
    }

    [Theory]
    [InlineData("-1,0.5", "", 3, "line 3, column 'mean': '-1' cannot be used by --filter-by")]
    [InlineData("-1,NA", "", 3, "line 3")]
    [InlineData("NA,0.5", "", 3, "every test needs one")]
    [InlineData("low,0.5", "", 3, "'low'")]
    [InlineData("1,0.5", "-m holm,bh", 2, "give -m bh alone")]
    [InlineData("1,0.5", "--tests 9", 2, "covariate of every test")]
    [InlineData("1,0.5", "--weights mean", 2, "Keep one")]
    [InlineData("1,0.5", "--by mean --across bh", 2, "too small")]
    [InlineData("1,0.5", "--loci l.tsv", 2, "would not hold")]
    public void Refuses_with_the_reason(string row, string options, int code, string phrase) =>
        Refuses(
            $"adjust {Write("in.csv", $"mean,p\n5,0.1\n{row}\n")} -o out.csv --filter-by mean {options}",
            code,
            phrase
        );

    [Fact]
    public void Lfdr_is_estimated_for_each_group()
    {
        string error = Run(
            $"adjust {References}/lfdr.tsv -o out.tsv -p p --prefix our -m lfdr --by case --where 'case!=large'"
        ).Error;
        const string Small = "where \"case\" != 'large'";
        Assert.All(
            Numbers("out.tsv", "lfdr", Small).Zip(Numbers("out.tsv", "our_lfdr", Small)),
            pair => Assert.Equal(pair.First, pair.Second, 1e-4)
        );
        Assert.Contains("fewer than 100 p-values in 1 family", error);
        Refuses("adjust out.tsv -p p -m lfdr --by case --across bh", 2, "is no p-value");
        Refuses("explain --p 0.1,0.2 -m lfdr", 2, "no critical values");
    }
}
