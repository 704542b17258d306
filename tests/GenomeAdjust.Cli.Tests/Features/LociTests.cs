namespace GenomeAdjust.Cli.Tests;

public class LociTests : Sandbox
{
    /// <summary>Three traits on three chromosomes, with peaks, ties and rows in no order.</summary>
    private const string Study = """
        select i, i % 3 as trait, 1 + hash(i) % 3 as chr, (u(i, 1) * 2e7)::int as pos,
               case when u(i, 2) < 0.03 then pow(10, -round(4 + 6 * u(i, 3), 1))
                    when u(i, 2) < 0.99 then u(i, 3) end as p
        from range(12000) t(i)
        """;

    [Fact]
    public void Follows_the_example_of_the_definition()
    {
        Write("in.csv", "chr,pos,p\nchr1,6,5e-8\n1,4,4e-9\n01,8,3e-9\n1,9,2e-9\n1,3,1e-9\n1,5,5.1e-8\n");
        Run("adjust in.csv -m bonferroni --loci loci.csv --locus-distance 2 --summary s.json");
        Assert.Equal("3|3|4|2|2 9|8|9|2|2 6|6|6|1|1", Show("select pos, columns('locus_') from './loci.csv'"));
        Assert.StartsWith(
            "chr,pos,p,p_bonferroni,locus_start,locus_end,locus_variants,locus_true_discoveries\n",
            Read("loci.csv")
        );
        Assert.Equal(3, (int)Json("s.json")["columns"][0]["loci"]["count"]);
    }

    /// <summary>The leads lie at the start of row groups, and within them.</summary>
    [Theory]
    [InlineData("in.csv", "")]
    [InlineData("in.parquet", "(row_group_size 2048)")]
    [InlineData("in.parquet", "(row_group_size 200000)")]
    public void A_row_that_leads_in_several_columns_is_written_for_each(string input, string layout)
    {
        Sql(
            "copy (select 'rs' || i as rsid, 1 as chr, (i + 1) * 1000 as pos, a, a as b, a as c from (select i, "
                + "case when i % 8192 in (0, 1000) then 1e-10 else u(i, 1) end as a from range(150000) t(i))) "
                + $"to './{input}' {layout}"
        );
        Run($"adjust {input} -p a -p b -p c -m bh --loci loci.csv");
        Assert.Equal(
            "114|38|114",
            Show(
                "select count(*), count(distinct rsid), count(*) filter (rsid = 'rs' || (pos // 1000 - 1) and "
                    + "a = 1e-10) from './loci.csv'"
            )
        );
    }

    [Theory]
    [InlineData("1e-6", "-m holm", "has discoveries, but no loci")]
    [InlineData("3e-8", "--effective-tests 3e6", "has 1 locus whose lead is no discovery")]
    [InlineData("3e-8", "--effective-tests 1e6", null)]
    [InlineData("1e-6", "--effective-tests 1e6", null)]
    public void Warns_where_the_loci_are_not_what_the_methods_find(string p, string options, string? warning)
    {
        Write("in.csv", $"chr,pos,p\n1,5,{p}\n2,5,0.5\n");
        string log = Run($"adjust in.csv --loci loci.csv {options}").Error;
        Assert.Equal(warning is not null, log.Contains("warning", StringComparison.Ordinal));
        Assert.Contains(warning ?? "Found", log);
    }

    [Theory]
    [InlineData("csv", "", "p")]
    [InlineData("parquet", "--by trait", "p")]
    [InlineData("csv", "--by trait --genomic-control 1.2 --where 'pos>1e6' --hits hits.csv --report r.html", "p_gc")]
    public void Equals_a_plain_loop_across_files(string format, string options, string pColumn)
    {
        for (int file = 0; file < 3; file++)
            Sql($"copy (from ({Study}) where i // 4000 = {file}) to './in{file}.{format}'");
        Run(
            $"adjust 'in?.{format}' -o out -m bh --loci loci.parquet --locus-threshold 1e-4 --locus-distance 300000 "
                + options
        );
        Sql($"copy (from './out/in*.{format}' order by i) to './all.parquet'");
        double[] Column(string name) => Numbers("all.parquet", name);
        (double[] p, double[] positions, double[] bh) = (Column(pColumn), Column("pos"), Column("p_bh"));
        var expected = (
            from trait in Enumerable.Range(0, options == "" ? 1 : 3)
            let family = p.Select((value, row) => options == "" || row % 3 == trait ? value : double.NaN).ToArray()
            let j = LociOracle.LargestUnrejectedSet(family)
            from lead in LociOracle.Of(Column("chr"), positions, family, 1e-4, 300_000)
            let places = lead.Members.Select(row => positions[row])
            orderby lead.Row
            let bound = LociOracle.TrueDiscoveries([.. lead.Members.Select(row => p[row])], j)
            select $"{lead.Row}|{places.Min()}|{places.Max()}|{places.Count()}|{bound}"
        ).ToArray();
        Assert.True(expected.Length > 50);
        Assert.Equal(expected, Show("select i, columns('locus_') from './loci.parquet' order by i").Split(' '));
        double[] leads = Numbers("loci.parquet", "i");
        Relative.Equal([.. leads.Select(row => bh[(int)row])], Numbers("loci.parquet", "p_bh"));
        Assert.Equal(leads.Select(row => p[(int)row]).Order(), leads.Select(row => p[(int)row]));
    }

    [Fact]
    public void Neither_the_order_of_the_rows_nor_the_main_output_matters()
    {
        Sql($"copy ({Study}) to './in.parquet'");
        Sql($"copy ({Study} order by i desc) to './reversed.parquet' (row_group_size 2048)");
        Run("adjust in.parquet -o out.parquet --loci a.tsv --locus-threshold 1e-4");
        Run("adjust reversed.parquet --loci b.tsv --locus-threshold 1e-4");
        Assert.Equal(Read("a.tsv"), Read("b.tsv"));
    }

    [Fact]
    public void Each_p_column_has_its_own_loci_unless_they_are_pooled()
    {
        Write("in.csv", "id,p_a,p_b\n1:100,1e-9,1e-12\n1:200,1e-10,0.5\n2:100,0.5,0.5\n");
        const string Loci =
            "select id, p_column, locus_variants, locus_true_discoveries from read_csv('./loci.csv', all_varchar = "
            + "true)";
        Run("adjust in.csv -p 'p_*' --loci loci.csv");
        Assert.Equal("1:100|p_b|1|1 1:200|p_a|2|2", Show(Loci));
        Run("adjust in.csv -p 'p_*' --pool --loci loci.csv");
        Assert.Equal("1:100|p_b|2|3", Show(Loci));
    }

    [Fact]
    public void A_study_without_a_locus_gets_the_header()
    {
        Run($"adjust {Write("in.csv", "chr,pos,p\nNA,NA,0.5\n")} -m hommel-robust --loci loci.csv");
        Assert.EndsWith("locus_true_discoveries,locus_true_discoveries_robust\n", Read("loci.csv"));
    }

    [Theory]
    [InlineData("gene,p\nA,0.1\n", "", 2, "has no columns of chromosome and position")]
    [InlineData("chr,pos,p\n1,5,0.5\n1,NA,1e-9\n", "", 3, "line 3, column 'pos': 'NA' is no position")]
    [InlineData("chr,pos,p\n1,12.5,1e-9\n", "", 3, "'12.5' is no position in base pairs")]
    [InlineData("chr,pos,p\n1,5,0.5\n,7,1e-9\n", "", 3, "line 3, column 'chr'")]
    [InlineData("chr,pos,p\n1,5,0.5\n", "--weights pos", 2, "Leave out --weights")]
    [InlineData("chr,pos,p\n1,5,0.5\n", "--locus-threshold 7.3", 2, "a p-value")]
    public void Refuses_with_the_place(string table, string options, int code, string phrase) =>
        Refuses($"adjust {Write("in.csv", table)} -m bh --loci loci.csv {options}", code, phrase);
}
