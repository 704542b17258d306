namespace GenomeAdjust.Cli.Tests;

/// <summary>Which column of a group table is which.</summary>
public class GroupRoleTests : Sandbox
{
    private const string Job = "$SAMPLES/guides/qtl-pairs.tsv.gz --by phenotype_id --group-table genes.csv --across bh";

    [Fact]
    public void A_named_p_that_the_beta_distribution_does_not_give_is_refused()
    {
        string expected = Discoveries("*", "");
        const string Swapped = "* exclude (pval_beta), pval_beta as fitted, least(1, 9 * pval_beta) as pval_beta";
        Assert.Equal(expected, Discoveries(Swapped, "--column group-p=fitted"));
        Refuses($"adjust {Job}", 2, "--column group-p=fitted  --column group-p=pval_beta");
    }

    [Fact]
    public void The_user_names_the_columns_that_the_data_cannot_show() =>
        Assert.Equal(
            Discoveries("*", ""),
            Discoveries(
                "phenotype_id as a, beta_shape1 as b, beta_shape2 as c, pval_beta as d",
                "--column group=a --column shape1=b --column shape2=c --column group-p=d"
            )
        );

    [Fact]
    public void Shapes_that_do_not_give_the_p_are_named()
    {
        Discoveries("phenotype_id, 5 * beta_shape1 as beta_shape1, beta_shape2, pval_nominal, pval_beta", "");
        Assert.Equal(
            ("shapes-disagree", ""),
            (WarningsOf(Job), WarningsOf($"{Job} --column shape1=none -m bonferroni"))
        );
    }

    /// <summary>
    /// Its beta distributions have other degrees of freedom than its nominal p, and so fit only roughly.
    /// </summary>
    [Fact]
    public void A_value_that_is_appended_to_the_first_layout_of_FastQTL_is_not_its_p()
    {
        Sql(
            "copy (select 'g' || i, 50, 1.01, 9.5, 80.5, 'v' || i, 100, pow(u(i, 1), 4) / 50 as nominal, "
                + "(floor(u(i, 2) * 9 + 9000 * nominal) + 1) / 1001, 1 - pow(1 - pow(nominal, 0.9), 9.5) as fitted, "
                + "least(1, 3 * fitted) from range(60) t(i)) to './genes.txt' (header false, delimiter ' ')"
        );
        Assert.Matches("group-p: +V10 ", Attempt("inspect genes.txt").Out);
    }

    [Fact]
    public void The_sizes_of_the_families_can_come_from_the_group_table()
    {
        const string Sized = "adjust in.csv --by gene --group-table genes.csv --tests-column n -o out.csv";
        Write("in.csv", "gene,p\na,0.001\nb,0.002\na,0.003\n");
        Write("genes.csv", "gene,n\nb,100\na,10\n");
        Run(Sized);
        Relative.Equal([0.01, 0.2, 0.027], Numbers("out.csv", "p_holm"));
        Write("in.csv", "gene,p,n\na,0.001,5\n");
        Run(Sized);
        Relative.Equal([0.005], Numbers("out.csv", "p_holm"));
        Write("in.csv", "gene,p\na,0.001\nc,0.1\n");
        Refuses(Sized, 3, "for the group 'c'");
    }

    private string Discoveries(string columns, string options)
    {
        Sql($"copy (select {columns} from '{Sample("guides/qtl-genes.tsv.gz")}') to './genes.csv'");
        Run($"adjust {Job} {options} --hits hits.csv");
        return Show("select count(*), count(distinct phenotype_id) from './hits.csv'");
    }
}
