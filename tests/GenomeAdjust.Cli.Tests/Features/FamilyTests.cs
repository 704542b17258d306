namespace GenomeAdjust.Cli.Tests;

/// <summary>Many files, groups and stated sizes.</summary>
public class FamilyTests : Sandbox
{
    [Fact]
    public void Files_are_one_family_unless_told_otherwise()
    {
        Write("in/chr=1/a.tsv", "p\n0.01\n0.04\n");
        Write("in/chr=X/a.tsv", "p\n0.5\n0.9\n");
        foreach (string other in new[] { "_SUCCESS", ".hidden", "chr=1/.a.tsv.crc", "chr=1/a.tsv.tbi" })
            Write($"in/{other}", "no table");
        double[] Results(string arguments)
        {
            Run($"adjust {arguments} -o out -m bh --summary s.json");
            return [.. Numbers("out/chr=1/a.tsv", "p_bh"), .. Numbers("out/chr=X/a.tsv", "p_bh")];
        }

        foreach (string inputs in new[] { "in", "'in/*/a.{tsv,csv}'", "'in/**/*.tsv'", "in/*/a.tsv" })
            Relative.Equal([0.04, 0.08, 2 / 3.0, 0.9], Results(inputs));
        Assert.Equal("all", (string)Json("s.json")["family"]["kind"]);
        Relative.Equal([0.02, 0.04, 0.9, 0.9], Results("in --per-file"));
        Relative.Equal([0.02, 0.04, 0.9, 0.9], Results("in --by chr"));
        Refuses("adjust in in/chr=1/../chr=1/a.tsv -o out", 2, "given twice");
        Refuses("adjust in -o in/out", 2, "lies in the input folder");
    }

    [Theory]
    [InlineData("", "out")]
    [InlineData("cd out &&", ".")]
    public void A_folder_loses_only_the_files_that_the_program_wrote(string before, string output)
    {
        foreach (string name in new[] { "a", "b", "c" })
            Write($"in/{name}.tsv", "p\n0.5\n");
        Run("adjust in -o out");
        Write("out/notes/mine.txt", "keep");
        Outcome second = Shell(
            $"{before} genomeadjust adjust {Folder}/in/[ab].tsv -o {output} --summary {output}/s.json"
        );
        Assert.True(second.Code == 0, second.Error);
        Assert.Equal(
            ["out/_SUCCESS", "out/a.tsv", "out/b.tsv", "out/notes/mine.txt", "out/s.json"],
            Files.Where(file =>
                !file.StartsWith("in/", StringComparison.Ordinal) && !file.Contains("/.", StringComparison.Ordinal)
            )
        );
        Write("out/c.tsv", "mine");
        Refuses("adjust in -o out", 2, "c.tsv was not written by genomeadjust");
    }

    [Fact]
    public void Groups_of_any_size_and_type_may_lie_anywhere()
    {
        Directory.CreateDirectory(At("in"));
        Sql(
            """
            create table t as select i, case when i % 2 = 0 then 0 when i % 3 = 0 then null else (hash(i) % 3000)::int end as g,
              case when i % 2 = 0 then 'x' else ['x', 'y', ''][(hash(i + 1) % 3)::int + 1] end as h, if(u(i, 1) < 0.02, null, pow(u(i, 2), 5)) as p from range(90000) t(i);
            copy (from t where i < 50000) to './in/a.parquet' (row_group_size 7000);
            copy (select i, g::bigint as g, h, p from t where i >= 50000) to './in/b.parquet'
            """
        );
        Run("adjust in -o out -m bh,holm --by g,h --group-summary groups.parquet");
        var families = Sql("select g, h, p, p_bh, p_holm from './out/*.parquet'")
            .ToLookup(row => (row[0] is null ? -1 : Convert.ToInt64(row[0], null), row[1]));
        var summaries = Sql(
                "select coalesce(g, -1), h, tests, smallest_p, simes_p, bh_discoveries, bh_p_cutoff from "
                    + "'./groups.parquet'"
            )
            .ToDictionary(row => ((long)row[0], row[1]));
        Assert.Equal(families.Count, summaries.Count);
        foreach (var family in families)
        {
            double[] Column(int index) => [.. family.Select(row => row[index] as double? ?? double.NaN)];
            double[] p = Column(2);
            double[] bh = Oracle.Adjust("bh", p);
            Relative.Equal(bh, Column(3), 0);
            Relative.Equal(Oracle.Adjust("holm", p), Column(4), 0);
            static double?[] Known(IEnumerable<double> values) =>
                [.. values.Where(value => !double.IsNaN(value)).Cast<double?>()];
            Assert.Equal(
                [
                    (long)Known(p).Length,
                    Known(p).Min(),
                    Known(bh).Min(),
                    (long)bh.Count(q => q <= 0.05),
                    Known(p.Where((_, i) => bh[i] <= 0.05)).Max(),
                ],
                summaries[family.Key][2..]
            );
        }
    }

    [Fact]
    public void Two_levels_give_each_gene_a_p_value_and_a_threshold()
    {
        Run("adjust $SAMPLES/eqtl -o out -m bonferroni --by phenotype_id --across bh");
        double[][] genes = [.. Numbers("out/*.parquet", "pval_nominal").Chunk(100)];
        double[] local = [.. genes.Select(p => Math.Min(1, 100 * p.Min()))];
        double[] across = Oracle.Adjust("bh", local);
        double level = local.Where((_, gene) => across[gene] <= 0.05).Max();
        Assert.Equal(local, Numbers("out.groups.tsv", "bonferroni_group_p"));
        Assert.Equal(across, Numbers("out.groups.tsv", "bonferroni_group_p_bh"));
        Assert.Equal(
            genes.Select(p => p.Where(x => 100 * x <= level).DefaultIfEmpty(double.NaN).Max()),
            Numbers("out.groups.tsv", "bonferroni_p_cutoff")
        );
        Relative.Equal(
            [.. across.Select(q => q <= 0.05 ? level / 100 : double.NaN)],
            Numbers("out.groups.tsv", "bonferroni_p_threshold")
        );
        Assert.InRange(across.Count(q => q <= 0.05), 2, 18);
    }

    [Fact]
    public void A_stated_size_acts_as_padding_with_ones()
    {
        Write("in.csv", "g,n,p\na,1000,1e-5\nb,3000000000,1e-12\na,1000,2e-4\n");
        Run("adjust in.csv -o out.csv -m bh,hommel --by g --tests-column n");
        Relative.Equal([0.01, 0.003, 0.1], Numbers("out.csv", "p_bh"));
        Relative.Equal([0.01, 0.003, 999 * 2e-4], Numbers("out.csv", "p_hommel"));
        Run("adjust in.csv -o out.csv -m bh --tests 1e12");
        Relative.Equal([1, 1, 1], Numbers("out.csv", "p_bh"));
        Refuses("adjust in.csv -o out.csv --tests 9 --genomic-control", 3, "filtered out");
        Run($"adjust {Write("none.csv", "n,p\n5,NA\n")} -p p -o out.csv --tests-column n");
        Refuses("adjust in.csv -o out.csv --tests 2", 2, "has 3 p-values");
        Refuses("adjust in.csv -o out.csv --tests-column n", 3, "line 3", "--by");
    }

    [Fact]
    public void More_files_than_may_be_open_at_once()
    {
        for (int i = 0; i < 600; i++)
            Write($"in/{i:D3}.csv", $"id,p\n{i},{(i + 1) / 1000.0}\n");
        Assert.Equal(0, Shell("ulimit -n 200; genomeadjust adjust in -o out -m bonferroni").Code);
        Assert.Equal("id,p,p_bonferroni\n0,0.001,0.6\n", Read("out/000.csv"));
    }
}
