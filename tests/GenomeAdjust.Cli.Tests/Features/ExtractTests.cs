namespace GenomeAdjust.Cli.Tests;

/// <summary><c>--extract</c>.</summary>
public class ExtractTests : Sandbox
{
    [Fact]
    public void Splicing_clusters_are_tested_in_two_levels()
    {
        Run(
            $@"adjust {Case("power/sqtl.txt")} -p bpval --extract 'clu=pid:(clu_\d+)' --by clu -m bonferroni "
                + "--across bh --group-summary g.csv"
        );
        Assert.Equal("50|13", Show("select count(*), count(*) filter (bonferroni_group_p_bh < 0.05) from './g.csv'"));
    }

    [Theory]
    [InlineData("in.csv", "out.csv")]
    [InlineData("in.csv", "out.parquet")]
    [InlineData("in.parquet", "out.parquet")]
    [InlineData("in.parquet", "out.tsv.gz")]
    public void The_new_column_acts_like_one_of_the_table(string input, string output)
    {
        Sql(
            "create table t as select i % 22 || ':' || i || ':é,\"' || i % 300 as pid, pow(u(i, 1), 4) as p, "
                + $"'é,\"' || i % 300 as clu, i % 22 as c from range(70000) t(i); copy t to './whole.parquet'; "
                + $"copy (select pid, p from t) to './{input}'"
        );
        const string Job = "-p p --by clu --where 'c>3' -m bh";
        Run($"adjust whole.parquet -o expected.parquet {Job} --hits expected.csv");
        Run($@"adjust {input} -o {output} {Job} --hits hits.csv --extract 'clu=pid:([^:]+)$' --extract 'c=pid:^(\d+)'");
        const string Columns = "select pid, clu, c::int, try_cast(p_bh as double) from";
        Assert.Equal(Show($"{Columns} './expected.parquet'"), Show($"{Columns} './{output}'"));
        Assert.Equal(Show($"{Columns} './expected.csv'"), Show($"{Columns} './hits.csv'"));
    }

    [Fact]
    public void A_row_that_does_not_match_is_an_error_unless_the_pattern_allows_it()
    {
        Write("in.csv", "id,p\nx_1,0.01\nplain,0.02\n,0.5\n");
        Refuses(@"adjust in.csv -o out.csv --extract 'n=id:_(\d)'", 3, "line 3", "plain", "|$");
        Run(@"adjust in.csv -o out.csv -m bh --extract 'n=id:_(\d)|$'");
        Assert.Equal("1 0 0", Show("select count(nullif(n::text, 'NA')) from './out.csv' group by p order by p"));
    }

    [Theory]
    [InlineData(
        "in.vcf",
        "##fileformat=VCFv4.2\n##FORMAT=<ID=LP,Number=A,Type=Float,Description=\"x\">\n"
            + "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\n1\t5\trs1\tA\tG\t.\t.\t.\tLP\t2\n"
            + "1\t9\trs2\tA\tG\t.\t.\t.\tLP\t0.1\n",
        "ID"
    )]
    [InlineData("in.narrowPeak", "c\t1\t9\tp1\t0\t.\t5.1\t2\t-1\t4\nc\t11\t19\tp2\t0\t.\t3.2\t0.1\t-1\t4\n", "V4")]
    public void The_p_column_of_a_format_is_still_known(string file, string text, string source)
    {
        Write(file, text);
        Run($@"adjust {file} --extract 'n={source}:(\d)' -m bonferroni --by n --hits hits.csv");
        Assert.Equal("1", Show("select n from './hits.csv'"));
    }

    [Fact]
    public void A_pattern_that_would_backtrack_for_ever_is_matched()
    {
        Write("in.csv", $"id,p\n{new string('a', 80)}_7,0.01\n");
        Run(@"adjust in.csv -o out.csv --extract 'n=id:(?:a|aa)+b|_(\d)'");
        Assert.Equal("7", Show("select n from './out.csv'"));
    }

    [Theory]
    [InlineData("n", "NAME=COLUMN:PATTERN")]
    [InlineData("n=id:x", "has no group")]
    [InlineData("n=id:(x", "no regular expression")]
    [InlineData("n=id:(?<=x)(_)", "linear time")]
    [InlineData("n=other:(x)", "other")]
    [InlineData("id=id:(x)", "id")]
    public void A_bad_request_is_refused(string request, string phrase)
    {
        Write("in.csv", "id,p\nx_1,0.01\n");
        Refuses($"adjust in.csv -o out.csv --extract '{request}'", 2, phrase);
    }
}
