namespace GenomeAdjust.Cli.Tests;

/// <summary>Every output of <c>--across</c> gives the decision of both levels.</summary>
public class TwoLevelTests : Sandbox
{
    private const string Job = "-o out.parquet -m bonferroni --by gene --across bh";

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void All_outputs_agree_with_the_three_steps(int genesWithSignal)
    {
        Sql(
            $"copy (select i // 10 as gene, if(i < {10 * genesWithSignal}, u(i, 1) / 5000, u(i, 1)) as p from "
                + "range(50000) t(i)) to './in.parquet'"
        );
        double[] p = Numbers("in.parquet", "p");
        double[] ofGene = [.. p.Chunk(10).Select(values => Math.Min(1, 10 * values.Min()))];
        double[] passing =
        [
            .. ofGene.Zip(Oracle.Adjust("bh", ofGene)).Where(gene => gene.Second <= 0.05).Select(gene => gene.First),
        ];
        double level = passing.DefaultIfEmpty(-1).Max();
        double[] significant = [.. p.Where(value => 10 * value <= level).Order()];
        Assert.Equal(genesWithSignal > 0, significant.Length > 0);

        string table = Run(
            $"adjust in.parquet {Job} --reject --hits hits.parquet --summary s.json --multiqc m.json --report r.html"
        ).Out;
        Assert.Equal(significant, Numbers("out.parquet", "p", "where p_bonferroni_reject order by p"));
        Assert.Equal(significant, Numbers("hits.parquet", "p"));
        Assert.Equal(significant.Length, Numbers("out.groups.tsv", "bonferroni_discoveries").Sum());
        var method = Json("s.json")["columns"][0]["methods"][0];
        Assert.Equal(significant.Length, (int)method["discoveries"]);
        Assert.Equal(significant.Cast<double?>().Max(), (double?)method["p_cutoff"]);
        Assert.Equal(p.Count(value => 10 * value <= 0.05), (int)method["discoveries_within_groups"]);
        Assert.Equal(passing.Length, (int)method["across"]["discoveries"]);
        Assert.Equal(
            significant.Length,
            (int)Json("m.json")["data"].AsObject().Single().Value["bonferroni_discoveries"]
        );
        Assert.Matches($@"50,000 +0 +{significant.Length} +\S+ +{passing.Length} of 5,000", table);
        Assert.Contains($"<b>{significant.Length}</b>", Read("r.html"));
        Assert.Contains("Huang et al. 2018", Read("r.html"));
    }

    [Fact]
    public void Groups_that_were_filtered_out_still_count()
    {
        double[] Across(string arguments, string warning)
        {
            string log = Run($"adjust {arguments} {Job} -q").Error;
            Assert.Equal(warning == "", log == "");
            Assert.Contains(warning, log);
            return Numbers("out.groups.tsv", "bonferroni_group_p_bh");
        }

        string input = Case("across-filtered.tsv");
        Relative.Equal([0.09, 1, 1], Across($"{input} --tests 100", "--groups"));
        Relative.Equal([0.6, 1, 1], Across($"{input} --tests 100 --groups 20", ""));
        Relative.Equal([0.0003, double.NaN, double.NaN], Across(input, "does not count 2 groups"));
        Refuses($"adjust {input} {Job} --groups 2", 2, "the input has 3 groups");
        Refuses($"adjust {input} -o out.parquet --by gene --groups 5", 2, "--across");
    }

    [Fact]
    public void A_file_whose_rows_were_all_filtered_out_is_a_group()
    {
        Write("in/a.tsv", "p\n0.0003\n");
        Write("in/b.tsv", "p\n");
        Write("in/c.tsv", "");
        Run("adjust in -o out -m bonferroni --per-file --tests 100 --across bh");
        Relative.Equal([0.09], Numbers("out.groups.tsv", "bonferroni_group_p_bh"));
    }
}
