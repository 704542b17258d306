namespace GenomeAdjust.Cli.Tests;

/// <summary>The same rows in row groups of any size and in any order, against DuckDB's BH.</summary>
public class ShapeTests : Sandbox
{
    [Theory]
    [InlineData(2048, "line, drug, dose, gene")]
    [InlineData(2048, "gene, drug, line, dose")]
    [InlineData(122_880, "gene, drug, line, dose")]
    [InlineData(6144, "hash(i)")]
    public void An_atlas_gets_the_values_and_hits_of_its_families(int groupRows, string order)
    {
        Sql(
            "create table t as select i, if(i % 7 = 6, null, 'line' || i % 7) as line, 'drug' || i // 7 % 5 as drug, "
                + "(i // 35 % 2 * 0.5)::double as dose, 'gene' || i // 70 as gene, (hash(i) % 900)::int as n, "
                + "if(i % 11 = 0, null, md5(i::text)) as note, "
                + "if(u(i, 1) < 0.4, null, pow(u(i, 2), if(i % 13 = 0, 30, 1))) as p from range(140000) t(i)"
        );
        Sql($"copy (from t order by {order}) to './in.parquet' (row_group_size {groupRows})");
        Run("adjust in.parquet -o out.parquet --by line,drug,dose -m bh --hits hits.parquet");
        Sql(
            "create table expected as select * exclude (step), least(1, min(step) over "
                + "(partition by line, drug, dose order by p desc)) as bh from (select *, p * count(*) over "
                + "(partition by line, drug, dose) / count(*) over (partition by line, drug, dose order by p) as step "
                + "from t where p is not null)"
        );
        Assert.Equal(
            "0 0 0 0",
            Counts(
                "from './out.parquet' o left join expected e using (i) "
                    + "where (o.p_bh is null) != (e.bh is null) or abs(o.p_bh - e.bh) > 1e-12 * e.bh",
                "from (from t except select * exclude (p_bh) from './out.parquet')",
                "from (select * exclude (bh) from expected where bh <= 0.05 "
                    + "except all select * exclude (p_bh) from './hits.parquet')",
                "from './hits.parquet' h anti join (from expected where bh <= 0.05) using (i)"
            )
        );
    }

    [Theory]
    [InlineData("-o @out.parquet --by gene -m bh --filter-by n")]
    [InlineData("-o @out.tsv.zst -m bh,hommel --hits @hits.tsv --loci @loci.tsv")]
    [InlineData("-o @out.csv --by gene -m holm --across bh --group-summary @genes.tsv")]
    public void Many_threads_on_few_cores_change_no_byte(string options)
    {
        Sql(
            "copy (select 'gene' || i % 300 as gene, 1 + i // 9000 as chr, i * 900 as pos, hash(i) % 900 as n, "
                + "pow(u(i, 2), if(i % 50 = 0, 20, 1)) as p from range(150000) t(i)) to './in.parquet' "
                + "(row_group_size 2048)"
        );
        foreach (int threads in new[] { 1, 64 })
        {
            Directory.CreateDirectory(At($"{threads}"));
            Run($"adjust in.parquet {options.Replace("@", $"{threads}/")} --threads {threads}");
        }
        Succeeds("diff -r 1 64");
    }

    private string Counts(params string[] queries) =>
        string.Join(' ', queries.Select(query => Sql($"select count(*) {query}")[0][0]));
}
