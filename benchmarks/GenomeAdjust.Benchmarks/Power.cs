namespace GenomeAdjust.Benchmarks;

/// <summary>Learnt weights, permuted runs, and the options that prepare a study for them.</summary>
internal static class Power
{
    private const string Weighted = "-m bh --weight-by effect_allele_frequency";

    public static void Run()
    {
        LearntWeights();
        PermutedRuns("tsv.gz");
        PermutedRuns("parquet");
    }

    /// <summary>The peer is timed without its reading, and needs Debian's r-bioc-ihw.</summary>
    private static void LearntWeights()
    {
        Race.Sql("copy (from 'gwas.parquet' where p_value is not null limit 1000000) to 'million.parquet'");
        Race.Sql("copy (select p_value, effect_allele_frequency from 'million.parquet') to 'million.csv'");
        new Race("A million tests", rounds: 3)
            .Adjust("`--weight-by`", $"million.parquet -o out.parquet {Weighted}")
            .SelfTimed("R, `ihw`", "Rscript ihw.R million.csv")
            .Print();
        Race.Shell("rm million.*");

        const string Standard = "gwas.parquet -o out.parquet";
        new Race("The standard table", rounds: 7)
            .Adjust("`-m bh`", $"{Standard} -m bh")
            .Adjust("`--weight-by`", $"{Standard} {Weighted}")
            .Adjust("`--exclude-region`", $"{Standard} -m bh --exclude-region 6:25e6-34e6")
            .Adjust("`--leads`, `--by chromosome`", $"{Standard} -m bh --by chromosome --leads out.tsv")
            .Adjust("`--extract` from an id", $"{Standard} -m bh --extract 'last=rsid:(..)$'")
            .Print();
    }

    /// <summary>The scan is a job that reads the same files, and sorts and writes nothing.</summary>
    private static void PermutedRuns(string extension)
    {
        Race.Shell("mkdir -p runs");
        for (int run = 0; run <= 10; run++)
            Race.Sql(
                $"""
                copy (select 'ENSG' || i // 100 as gene, 'rs' || hash(i, {run}) % 9000000 as variant,
                             (1e-5 * pow((1 + (hash(i + {run} * 2000000) >> 11)) / pow(2, 53),
                                         if({run} = 0 and i % 10 = 0, 9, 1)))::float as p
                      from range(2000000) t(i)) to 'runs/{(run == 0 ? "real" : $"null{run}")}.{extension}'
                """
            );
        string job = $"runs/real.{extension} --null runs/null*";
        new Race($"A real run and 10 permuted ones of 2 million rows, as {extension}", rounds: 7)
            .Adjust("The scan", "runs -m bonferroni")
            .Adjust("`-m permutation-fdr`", job)
            .Adjust("The scan, `--by gene`", "runs -m bonferroni --by gene")
            .Adjust("`--across`", $"{job} --by gene --across permutation-fdr", against: "The scan, `--by gene`")
            .Print();
        Race.Shell("rm -r runs");
    }
}
