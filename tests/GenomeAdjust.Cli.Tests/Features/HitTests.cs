namespace GenomeAdjust.Cli.Tests;

public class HitTests : Sandbox
{
    [Fact]
    public void Hits_are_the_rows_that_any_method_rejects_most_significant_first()
    {
        Run("adjust $SAMPLES/gwas.parquet -o out.parquet -m holm,bh --hits hits.parquet");
        Assert.Equal(
            Show("from './out.parquet' where p_value_holm <= 0.05 or p_value_bh <= 0.05 order by p_value"),
            Show("from './hits.parquet'")
        );
        Assert.Equal(Show("describe './out.parquet'"), Show("describe './hits.parquet'"));
        Assert.InRange(Numbers("hits.parquet", "p_value").Length, 10, 100);
    }

    [Fact]
    public void Inputs_of_different_shapes_share_one_table()
    {
        Write("in/chr=1/a.tsv", "id\tp\na\t0.001\nb\t0.9\n");
        Write("in/chr=2/a.csv", "p,n,id\n1e-400,5,c\n");
        Run("adjust in -o out -m bonferroni --hits hits.tsv");
        Assert.Equal(
            "id\tp\tn\tp_bonferroni\tchr\tfile\nc\t1e-400\t5\t3e-400\t2\tchr=2/a.csv\n"
                + "a\t0.001\t\t0.003\t1\tchr=1/a.tsv\n",
            Read("hits.tsv")
        );
    }

    [Fact]
    public void Formulas_are_guarded_in_composed_CSV_alone()
    {
        Write("in.tsv", "g\tbeta\tp\n=1+1\t-0.5\t0.001\n-A1\t+2\t0.002\n");
        Run("adjust in.tsv -o out.csv -m bh --by g --hits hits.csv --group-summary groups.csv");
        Run("adjust in.tsv -o out.tsv -m bh --by g --hits hits.tsv");
        Assert.Equal("g,beta,p,p_bh\n'=1+1,-0.5,0.001,0.001\n'-A1,+2,0.002,0.002\n", Read("hits.csv"));
        Assert.Contains("\n'=1+1,1,", Read("groups.csv"));
        Assert.Contains("\n=1+1,-0.5,", Read("out.csv"));
        Assert.Equal(Read("out.tsv"), Read("hits.tsv"));
    }

    [Fact]
    public void MultiQC_gets_the_headline_numbers()
    {
        Run($"adjust {Write("in.txt", "0.001\nNA\n0.5\n")} -o '<b>.txt' -m bh --multiqc run_mqc.json");
        (string name, var row) = Json("run_mqc.json")["data"].AsObject().Single();
        Assert.Matches("--b--[0-9a-f]{8}$", name);
        Assert.Equal(
            ("table", 2, 1, 1),
            (
                (string)Json("run_mqc.json")["plot_type"],
                (int)row["tests"],
                (int)row["missing"],
                (int)row["bh_discoveries"]
            )
        );
    }
}
