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

    [Theory]
    [InlineData("--selective", "least(1, n * min(p))", "0.05 * count(*) / 40")]
    [InlineData("--combine acat", "atan2(1, avg(cot(pi() * least(p, 0.999)))) / pi()", "max(group_p)")]
    public void The_rows_of_the_groups_that_pass_are_those_of_a_query(string options, string groupP, string level)
    {
        Sql(
            $"""
            create table t as select i, i % 40 as gene, pow(u(i, 1), if(i % 120 < 12, 9, 1)) as p from range(2000) t(i);
            copy t to './in.parquet';
            create table genes as select gene, {groupP} as group_p from (select *, 50 as n from t) group by gene, n;
            create table passing as from genes where group_p <= (
                select max(group_p) from (select *, rank() over (order by group_p) as r from genes) where group_p * 40 / r <= 0.05);
            create table expected as select i, group_p, (select {level} from passing) / 50 as threshold
            from t join passing using (gene) where 50 * p <= (select {level} from passing) order by p
            """
        );
        Run(
            $"adjust in.parquet -o out.parquet -m bonferroni --by gene --across bh {options} --reject --hits "
                + "hits.parquet"
        );
        string name = options == "--selective" ? "bonferroni_group_p" : "acat_p";
        Assert.Equal(
            Show("select i, round(ln(group_p), 8), round(ln(threshold), 8) from expected"),
            Show($"select i, round(ln({name}), 8), round(ln(bonferroni_p_threshold), 8) from './hits.parquet'")
        );
        Assert.InRange(Numbers("hits.parquet", $"{name}_bh").Length, 10, 200);
        Assert.Equal(
            Show("select i from expected order by i"),
            Show("select i from './out.parquet' where p_bonferroni_reject")
        );
    }

    [Fact]
    public void Combined_p_values_need_no_second_level_and_take_weights()
    {
        Write("in.tsv", "gene\tw\tp\na\t1\t1e-400\na\t3\t0.5\nb\t1\t0.3\n");
        Run("adjust in.tsv -o out.tsv -m bh --by gene --combine acat --weights w --report run.html");
        Assert.Contains("Liu Y, Xie J (2020)", Read("run.html"));
        Assert.Equal("4e-400 0.3", Show("select acat_p from read_csv('./out.groups.tsv', all_varchar = true)"));
        Run("adjust in.tsv -m bh --by gene --combine acat --weights w --across bh --hits hits.tsv");
        Assert.EndsWith("\t4e-400\t8e-400\tNA\n", Read("hits.tsv"));
    }

    [Fact]
    public void Effective_tests_are_a_number_or_a_column()
    {
        Write("in.tsv", "gene\tm\tp\na\t1.5\t0.01\na\t1.5\t0.5\nb\t20\t0.01\n");
        Run("adjust in.tsv -o out.tsv --effective-tests 1e6");
        Assert.Equal([1, 1, 1], Numbers("out.tsv", "p_bonferroni"));
        Run("adjust in.tsv -o out.tsv -m bonferroni,sidak --by gene --effective-tests m --group-summary genes.tsv");
        Relative.Equal([0.015, 0.75, 0.2], Numbers("out.tsv", "p_bonferroni"));
        Assert.Equal([1.5, 20], Numbers("genes.tsv", "effective_tests"));
        Run("adjust in.tsv -m sidak --by gene --effective-tests m --across bh --selective --group-summary genes.tsv");
        Relative.Equal([1 - Math.Pow(0.975, 1 / 1.5), double.NaN], Numbers("genes.tsv", "sidak_p_threshold"));
        Refuses("adjust in.tsv --effective-tests m", 3, "--effective-tests must be the same throughout a family");
        Refuses("adjust in.tsv --effective-tests 0.5", 2, "from 1");
        Refuses("adjust in.tsv --effective-tests 5 -m bh", 2, "bonferroni or sidak");
    }
}
