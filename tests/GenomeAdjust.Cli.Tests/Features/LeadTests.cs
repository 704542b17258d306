namespace GenomeAdjust.Cli.Tests;

/// <summary><c>--leads</c>.</summary>
public class LeadTests : Sandbox
{
    [Theory]
    [InlineData("in.csv", "leads.csv")]
    [InlineData("in.parquet", "leads.csv")]
    [InlineData("in.csv", "leads.parquet")]
    public void Each_family_gives_its_best_row_with_all_columns(string input, string leads)
    {
        Sql(
            "copy (select 'g' || i % 700 as gene, 'v' || i as name, if(i % 700 = 5 or i % 13 = 0, null, "
                + $"pow(u(i, 1), 3)) as p from range(50000) t(i)) to './{input}'"
        );
        Run($"adjust {input} -o out.parquet --by gene -m bh,holm --leads {leads} --summary s.json");
        Assert.Equal(
            Show("from './out.parquet' qualify p = min(p) over (partition by gene) order by p"),
            Show($"from './{leads}'")
        );
        Assert.Equal(699, (int)Json("s.json")["columns"][0]["leads"]);
    }

    [Fact]
    public void Ties_go_as_for_loci_whatever_the_order_of_the_rows()
    {
        string[] rows =
        [
            "a,1,300,1,0.1,1e-9",
            "a,1,100,1,0.1,1e-9",
            "a,1,200,1,0.1,1e-9",
            "b,2,100,4,0.1,0",
            "b,2,200,-6,0.1,0",
            "b,2,300,5,0.1,0",
        ];
        foreach (IEnumerable<string> order in (IEnumerable<string>[])[rows, rows.Reverse()])
        {
            Write("in.csv", $"gene,chr,pos,beta,se,p\n{string.Join('\n', order)}\n");
            Run("adjust in.csv --by gene -m bh --leads leads.csv --loci loci.csv");
            Assert.Equal("a|100 b|200", Show("select gene, pos from './leads.csv' order by gene"));
            Assert.Equal("a|100 b|200", Show("select gene, pos from './loci.csv' order by gene"));
        }
    }

    [Fact]
    public void In_two_levels_a_lead_has_the_results_of_its_gene()
    {
        Run("adjust $SAMPLES/eqtl --by phenotype_id -m bonferroni --across bh --leads l.csv --group-summary g.csv");
        const string Results = "select phenotype_id, bonferroni_group_p, bonferroni_group_p_bh from";
        Assert.Equal(Show($"{Results} './g.csv' order by 1"), Show($"{Results} './l.csv' order by 1"));
    }

    [Fact]
    public void Each_p_column_has_its_own_leads_among_the_rows_that_are_tests()
    {
        Write("in.csv", "name,maf,p1,p2\na,0.001,1e-9,1e-9\nb,0.2,0.01,0.5\nc,0.3,0.4,0.02\n");
        Run("adjust in.csv -p p1 -p p2 -m bh --where 'maf>0.01' --leads leads.csv");
        Assert.Equal("b|p1 c|p2", Show("select name, p_column from './leads.csv'"));
    }
}
