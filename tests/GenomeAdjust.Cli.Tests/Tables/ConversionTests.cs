namespace GenomeAdjust.Cli.Tests;

public class ConversionTests : Sandbox
{
    [Fact]
    public void Inferred_types_lose_nothing()
    {
        string rows = string.Concat(Enumerable.Repeat("1\t12\t5\t0.5\t1\tTRUE\t1\t0.5\n", 100_000));
        Write(
            "in.tsv",
            "chr\tid\tpos\tbeta\tbig\tok\tclone\tP\n"
                + $"{rows}X\t007\tNA\t2\t123456789012345678901\tfalse\t2310009E13\t1e-400\n"
        );
        Assert.Contains("1 result lies below", Run("adjust in.tsv -o out.parquet -m bh").Error);
        Assert.Equal(
            "VARCHAR VARCHAR BIGINT DOUBLE VARCHAR BOOLEAN VARCHAR VARCHAR DOUBLE",
            Show("select column_type from (describe './out.parquet')")
        );
        Assert.Equal(
            "X|007|null|2|123456789012345678901|False|2310009E13|1e-400|0",
            Show("from './out.parquet' offset 100000")
        );

        Run("adjust out.parquet -o log.parquet -m holm --output-scale neglog10");
        Relative.Equal(400 - Math.Log10(100_001), Numbers("log.parquet", "P_neglog10_holm")[^1], 1e-15);
    }

    [Fact]
    public async Task Columns_that_repeat_get_dictionaries_that_DuckDB_and_Arrow_read()
    {
        // Within one row group, "late" starts empty, "turns" stops repeating, and "grows" overfills its dictionary.
        Sql(
            """
            create table t as select substr('ACGT', 1 + (hash(i) % 4)::int, 1 + (i % 97 = 0)::int) as allele,
                if(i % 11 = 0, null, i // 70000 - 1) as chr, if(i > 50000, 'x' || i % 3, null) as late,
                'g' || if(i < 90000, i % 300, i) as turns, 'gene_with_a_long_name_' || i // 3 as grows,
                if(i % 7 = 0, null, i % 3 = 0) as flag, (hash(i) % 50)::double / 8 - 3 as beta, u(i, 1) as p
            from range(300000) t(i);
            copy t to './in.tsv' (delimiter '\t')
            """
        );
        Run("adjust in.tsv -o out.parquet -m bonferroni");
        Assert.Equal(
            "0",
            Show("select count(*) from (select * exclude (p_bonferroni) from './out.parquet' except all from t)")
        );
        Assert.Equal(
            "allele chr turns grows beta p_bonferroni",
            Show(
                "select path_in_schema from parquet_metadata('./out.parquet') where row_group_id = 0 and "
                    + "dictionary_page_offset > 0"
            )
        );
        Assert.Equal(
            Show("select count(*) from t where chr = 2 and beta < 0"),
            Show("select count(*) from './out.parquet' where chr = 2 and beta < 0")
        );

        using var file = new ParquetSharp.Arrow.FileReader(At("out.parquet"));
        using var batches = file.GetRecordBatchReader();
        List<string> turns = [];
        while (await batches.ReadNextRecordBatchAsync() is { } batch)
            turns.AddRange((Apache.Arrow.StringArray)batch.Column("turns"));
        Assert.Equal(Show("select turns from t"), string.Join(' ', turns));

        Run("adjust out.parquet -o back.tsv -p p -m holm");
        Assert.Equal(
            "0",
            Show(
                "select count(*) from (select * exclude (p_bonferroni, p_holm) from read_csv('./back.tsv', nullstr = "
                    + "['NA', '']) except all from t)"
            )
        );
    }

    [Fact]
    public void Parquet_becomes_text_that_reads_back_the_same()
    {
        Sql(
            """
            copy (select 'a,"b"' || chr(9) as s, date '1969-12-31' as d, timestamp '2024-02-29 01:02:03.5' as t, 18446744073709551615::ubigint as n,
                         -1.50::decimal(20, 2) as x, true as b, null::int as nothing, 0.1::float as f,
                         '123e4567-e89b-12d3-a456-426614174000'::uuid as id, 1e-5::double as p) to './in.parquet'
            """
        );
        Run("adjust in.parquet -o out.csv -m bh --hits hits.parquet");
        Assert.Equal(
            "s,d,t,n,x,b,nothing,f,id,p,p_bh\n\"a,\"\"b\"\"\t\",1969-12-31,2024-02-29 "
                + "01:02:03.5,18446744073709551615,-1.50,true,NA,0.1,123e4567-e89b-12d3-a456-426614174000,1e-05,1e-05\n"
                + "",
            Read("out.csv")
        );
        Assert.Equal(Show("from './in.parquet'"), Show("select * exclude (p_bh) from './hits.parquet'"));
    }

    [Theory]
    [InlineData("[1, 2]", "lists, maps or structs in 'other'")]
    [InlineData("'\\xFF\\x00'::blob", "column 'other'")]
    public void What_text_cannot_hold_is_refused_by_name(string value, string phrase)
    {
        Sql($"copy (select {value} as other, 0.5::double as p) to './in.parquet'");
        Refuses("adjust in.parquet -o out.tsv", 3, phrase);
    }

    [Fact]
    public void The_extension_picks_the_separator()
    {
        Write("in.txt", "stat;pvalue\n\"g,1\";0,9;0,37\n");
        Run("adjust in.txt -o out.tsv -m bh");
        Assert.Equal("\tstat\tpvalue\tpvalue_bh\ng,1\t0.9\t0.37\t0.37\n", Read("out.tsv"));
        Assert.Equal(
            ",stat,pvalue,pvalue_bh,pvalue_holm\n\"g,1\",0.9,0.37,0.37,0.37\n",
            Run("adjust out.tsv -o - --output-format csv -m holm").Out
        );
    }
}
