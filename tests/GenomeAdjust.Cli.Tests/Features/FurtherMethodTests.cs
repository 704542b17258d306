namespace GenomeAdjust.Cli.Tests;

/// <summary>Adaptive methods, weights, genomic control, permutations and bounds on the command line.</summary>
public class FurtherMethodTests : Sandbox
{
    private static string Reference(string name) =>
        Path.Join(Repository, "tests", "GenomeAdjust.Tests", "Reference", name);

    [Fact]
    public void Adaptive_methods_agree_with_the_reference()
    {
        Run($"adjust {Reference("adaptive.tsv")} -o out.tsv -m qvalue,tsbh,bky --summary s.json");
        foreach (string method in new[] { "qvalue", "tsbh", "bky" })
            Relative.Equal(
                Numbers("out.tsv", method),
                Numbers("out.tsv", $"p_{method}"),
                method == "qvalue" ? 1e-4 : 1e-12
            );
        Relative.Equal(Numbers("out.tsv", "pi0")[0], (double)Json("s.json")["columns"][0]["pi0"], 1e-4);
    }

    [Fact]
    public void Every_case_of_the_reference_is_a_group_with_its_own_size()
    {
        string[] methods = [.. Oracle.Basic.Append("hommel-robust").Select(name => name.Replace('-', '_'))];
        Run(
            $"adjust {Reference("adjusted.tsv")} -o out.tsv -m {string.Join(',', methods)} --by case --tests-column "
                + "tests"
        );
        foreach (string method in methods)
            Relative.Equal(Numbers("out.tsv", method), Numbers("out.tsv", $"p_{method}"), 1e-12, method);
    }

    [Fact]
    public void Sets_get_the_bounds_of_the_hommel_package()
    {
        Sql(
            "copy (select p, if(row_number() over () <= 100, 'first_100', 'NA') as first, if(p < 0.01, 'below_0.01', "
                + $"null) as low from read_csv('{Reference("adjusted.tsv")}', nullstr = 'NA') where \"case\" = "
                + "'mixed') to './in.parquet'"
        );
        foreach ((string column, double alpha) in new[] { ("first", 0.05), ("low", 0.2) })
        {
            Run($"adjust in.parquet -o out.parquet -m hommel-robust --sets {column} --alpha {alpha} --summary s.json");
            string Expected(string set) =>
                Show(
                    $"select simes, robust from '{Reference("discoveries.tsv")}' where alpha = {alpha} and \"set\" = "
                        + $"'{set}'"
                );
            Assert.Equal(
                Expected(Show($"select \"{column}\" from './out.sets.tsv'")),
                Show("select true_discoveries, true_discoveries_robust from './out.sets.tsv'")
            );
            var family = Json("s.json")["columns"][0];
            Assert.Equal(Expected("all"), $"{family["true_discoveries"]}|{family["methods"][0]["true_discoveries"]}");
        }
    }

    [Fact]
    public void Weights_are_scaled_within_each_family()
    {
        Sql(
            "copy (select i % 2 as g, (1 + i % 2 * 9) * (hash(i) % 5) as w, pow(u(i, 1), 8) as p from range(400) "
                + "t(i)) to './in.parquet'"
        );
        Run("adjust in.parquet -o out.parquet -m bonferroni,holm,bh,by --weights w --by g");
        foreach (string method in new[] { "bonferroni", "holm", "bh", "by" })
        {
            foreach (string group in new[] { "where g = 0", "where g = 1" })
                Relative.Equal(
                    Oracle.Weighted(method, Numbers("out.parquet", "p", group), Numbers("out.parquet", "w", group)),
                    Numbers("out.parquet", $"p_{method}", group)
                );
        }
    }

    [Fact]
    public void The_weighted_cutoff_is_the_largest_discovery_to_the_last_bit()
    {
        Sql(
            "copy (select i % 300 as g, 0.1 + 7 * u(i, 2) as w, pow(u(i, 1), 8) as p from range(60000) t(i)) to "
                + "'./in.parquet'"
        );
        Run("adjust in.parquet -o out.parquet -m bh --weights w --by g --group-summary groups.parquet");
        Assert.Equal(
            Show("select g, max(p) from './out.parquet' where p_bh <= 0.05 group by g order by g"),
            Show("select g, bh_p_cutoff from './groups.parquet' order by g")
        );
        Run("adjust in.parquet -o out.parquet -m holm --weights w --summary s.json");
        Assert.Equal(
            Numbers("out.parquet", "p", "where p_holm <= 0.05").Max(),
            (double)Json("s.json")["columns"][0]["methods"][0]["p_cutoff"]
        );
    }

    [Fact]
    public void Weights_that_are_all_zero_give_ones_and_a_warning()
    {
        string log = Run(
            $"adjust {Write("in.csv", "p,w\n0.01,0\n0.2,0\n")} -o out.csv -m bh --weights w --group-summary g.tsv"
        ).Error;
        Assert.Equal([1, 1, 1], [.. Numbers("out.csv", "p_bh"), .. Numbers("g.tsv", "smallest_p")]);
        Assert.Contains("Every weight in 'w' is 0", log);
    }

    /// <summary>
    /// R: x = qchisq(p, 1, lower = FALSE); lambda = median(x) / qchisq(0.5, 1); pchisq(x / lambda, 1, lower = FALSE).
    /// </summary>
    [Fact]
    public void Genomic_control_agrees_with_R()
    {
        Write("in.tsv", "p\n1e-30\n0.01\nNA\n0.2\n0.3\n0.5\n0.9\n");
        double[] deflated =
        [
            2.57063392794032e-11,
            0.136034106496135,
            double.NaN,
            0.458281724068946,
            0.548625771805274,
            0.696276967266676,
            0.942025221230402,
        ];
        foreach (string arguments in new[] { "--genomic-control in.tsv", "in.tsv --genomic-control 2.985657388541732" })
        {
            Run($"adjust {arguments} -o out.tsv -m bh --summary s.json");
            Relative.Equal(deflated, Numbers("out.tsv", "p_gc"));
            Relative.Equal(Oracle.Adjust("bh", deflated), Numbers("out.tsv", "p_bh"));
            Relative.Equal(2.985657388541732, (double)Json("s.json")["columns"][0]["lambda"]);
        }
    }

    [Fact]
    public void Westfall_Young_takes_minima_or_the_whole_table()
    {
        Write("in.tsv", "p\n0.3\nNA\n0.02\n");
        Write("all.txt", "rs1 0.5 0.9 0.2\nrs2 NA NA NA\nrs3 0.01 0.1 0.6\n");
        Write("minima.txt", "min_p\n0.01\n0.1\n0.2\n");
        Run("adjust in.tsv -o single.tsv -m westfall-young --permutations minima.txt");
        Run("adjust in.tsv -o down.tsv -m westfall-young --permutations all.txt");
        Assert.Equal([1, double.NaN, 0.5], Numbers("single.tsv", "p_westfall_young"));
        Assert.Equal([0.5, double.NaN, 0.5], Numbers("down.tsv", "p_westfall_young"));
        Refuses(
            $"adjust in.tsv -o out.tsv -m westfall-young --permutations {Write("short.txt", "0.1 0.2\n")}",
            3,
            "it has 1 row"
        );
    }

    [Fact]
    public void Westfall_Young_gives_the_EMP2_of_PLINK()
    {
        string folder = Path.Join(Repository, "tests", "GenomeAdjust.Cli.Tests", "Plink");
        Run($"adjust {folder}/observed.csv -o out.csv -m westfall-young --permutations {folder}/minima.txt");
        Assert.Equal(Numbers("out.csv", "EMP2"), Numbers("out.csv", "P_westfall_young"));
    }

    [Theory]
    [InlineData("-m hommel --weights w", 2, "no weighted form")]
    [InlineData("--weights w", 3, "line 3, column 'w': '-1' is no weight")]
    [InlineData("--weights v", 3, "line 2, column 'v': 'NA' is no weight")]
    [InlineData("-m rom --tests 100000", 2, "Use hochberg")]
    [InlineData("-m westfall-young", 2, "--permutations")]
    [InlineData("--pi0 0.5", 2, "qvalue")]
    [InlineData("--across bh", 2, "--by")]
    public void What_has_no_sound_meaning_is_refused(string options, int code, string phrase) =>
        Refuses($"adjust {Write("in.csv", "p,w,v\n0.1,1,NA\n0.2,-1,1\n")} -o out.csv {options}", code, phrase);
}
