namespace GenomeAdjust.Cli.Tests;

public class PairwiseTests : Sandbox
{
    private const string Methods = "scheffe,tukey,regwf,regwq,closed-f,shaffer,holm,hommel";

    [Theory]
    [InlineData("$SAMPLES/wright.csv --value-column value")]
    [InlineData("means.csv --mean-column m --n-column n --sd-column sd")]
    public void Reproduces_Wrights_tables(string input)
    {
        Write(
            "means.csv",
            "group,m,n,sd\n"
                + string.Concat(new[] { 59, 55, 51, 50 }.Select((mean, i) => $"{4 - i},{mean},5,{Math.Sqrt(16.5)}\n"))
        );
        Run($"pairwise {input} --group-column group -o out.parquet -m {Methods}");
        Assert.Equal(
            [
                "1|2|1|0.01127|0.70222|0.98445|0.97927|0.91133|0.91133|0.70222|0.70222|0.70222|0.70222",
                "1|3|5|0.01127|0.06940|0.32058|0.24873|0.15236|0.15815|0.15236|0.20821|0.27762|0.20821",
                "1|4|9|0.01127|0.00294|0.02472|0.01405|0.01127|0.01405|0.01127|0.01766|0.01766|0.01766",
                "2|3|4|0.01127|0.13903|0.50771|0.42907|0.25873|0.25873|0.15236|0.41709|0.41709|0.27806",
                "2|4|8|0.01127|0.00668|0.05028|0.03057|0.02259|0.01736|0.02259|0.02004|0.03341|0.03341",
                "3|4|4|0.01127|0.13903|0.50771|0.42907|0.25873|0.25873|0.30296|0.41709|0.41709|0.27806",
            ],
            Show(
                    "select group1, group2, round(difference, 9), printf('%.5f', columns('^(f_test_p|p|p_.*)$')) "
                        + "from './out.parquet'"
                )
                .Split(' ')
        );
        Relative.Equal(Math.Sqrt(16.5 * 2 / 5), Numbers("out.parquet", "standard_error")[0]);
    }

    /// <summary>
    /// R: TukeyHSD(aov(c(1, 2, 4, 3, 5, 6, 8, 9, 12) ~ rep(c("a", "b", "c"), c(3, 4, 2)))), which has about six digits
    /// at 6 df.
    /// </summary>
    [Fact]
    public void Unequal_sizes_work_where_the_method_allows_them()
    {
        Write("in.csv", "g,y\na,1\na,2\na,4\nb,3\nb,5\nb,6\nb,8\nc,9\nc,12\nc,NA\n");
        Run("pairwise in.csv --group-column g --value-column y -o out.csv");
        Relative.Equal([0.158098028, 0.00831351924, 0.0541454561], Numbers("out.csv", "p_tukey"), 1e-6);
        Refuses("pairwise in.csv --group-column g --value-column y -o out.csv -m regwq", 3, "equal size", "tukey");
    }

    [Fact]
    public void A_gene_that_cannot_be_tested_is_counted_and_the_rest_go_into_adjust()
    {
        Sql(
            $"""
            copy (from '{Sample("expr.parquet")}' union all
                  from (values ('flat', 'a', 1), ('flat', 'a', 1), ('flat', 'b', 2), ('=one', 'a', 1), ('=one', 'a', 2), ('few', 'a', 1), ('few', 'b', 2))) to './in.parquet'
            """
        );
        string log = Run(
            "pairwise in.parquet -o pairs.csv --by gene --group-column condition --value-column log_cpm -m "
                + "tukey,closed-simes"
        ).Error;
        Assert.Equal(3, log.Split("Missing results for 1 analysis").Length - 1);
        Assert.Contains("\n'=one,a,,NA,", Read("pairs.csv"));
        Run("adjust pairs.csv -o out.csv -m bh");
        Assert.Equal(300, Numbers("out.csv", "p_bh").Count(q => q > 0));
    }
}
