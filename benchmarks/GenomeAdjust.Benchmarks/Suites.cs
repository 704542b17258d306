using System.Runtime.InteropServices;

namespace GenomeAdjust.Benchmarks;

/// <summary>
/// The comparisons of <c>docs/performance.md</c>. They run in the folder that <c>benchmarks/compare</c> prepares.
/// </summary>
internal static class Suites
{
    private const int Rows = 10_000_000;
    private const string Standard = "gwas.parquet -o out.parquet";
    private const string PAdjust = "conda/bin/Rscript adjust.R p.bin \"p.adjust(p, 'BH')\"";

    public static void Run(string suite)
    {
        if (!File.Exists("gwas.parquet"))
            Race.Shell($"node peers.js make-gwas {Rows} gwas.parquet");
        Action run = suite switch
        {
            "main" => Formats.Plain,
            "compressed" => Formats.Compressed,
            "files" => Formats.ManyFiles,
            "real" => RealShapes.Run,
            "library" => Library,
            "packages" => Packages,
            "frames" => Frames,
            "arrow" => Formats.Arrow,
            "static" => Formats.Static,
            "shapes" => Shapes,
            "further" => Further,
            "power" => Power.Run,
            "pairwise" => Pairwise,
            "scale" => Scale,
            "qtl" => Qtl,
            "growth" => Growth,
            "stages" => StageShares.Print,
            _ => throw new ArgumentException($"There is no suite {suite}."),
        };
        run();
    }

    private static void Library()
    {
        double[] p = WriteDoubles();
        var oneThread = new AdjustOptions { Threads = 1 };
        new Race("Library call", rounds: 7)
            .Call("BH", () => PValues.Adjust(p, Method.BH))
            .Call("Hommel", () => PValues.Adjust(p, Method.Hommel))
            .Call("BH, one thread", () => PValues.Adjust(p, Method.BH, oneThread))
            .Call("Hommel, one thread", () => PValues.Adjust(p, Method.Hommel, oneThread))
            .SelfTimed("R, `p.adjust(p, \"BH\")`", PAdjust)
            .Print();
    }

    private static void Packages()
    {
        WriteDoubles();
        const string Python = "venv/bin/python adjust.py p.bin";
        new Race("Python", rounds: 7)
            .SelfTimed("`adjust`, BH", $"{Python} genomeadjust adjust bh")
            .SelfTimed("`adjust`, Hommel", $"{Python} genomeadjust adjust hommel")
            .SelfTimed("`multipletests`, BH", $"{Python} genomeadjust multipletests fdr_bh")
            .SelfTimed("`adjust`, BH, through the program", $"ulimit -v 99000000; {Python} genomeadjust adjust bh")
            .SelfTimed("statsmodels, BH", $"{Python} statsmodels.stats.multitest multipletests fdr_bh")
            .Print();
        foreach (string method in (string[])["BH", "hommel"])
        {
            string call = InR($"genomeadjust::p_adjust(p, '{method}')");
            new Race("R", rounds: 7)
                .SelfTimed($"`p_adjust`, {method}", call)
                .SelfTimed("The same through the program", $"ulimit -v 99000000; {call}")
                .SelfTimed("`p.adjust`, BH", PAdjust)
                .Print();
        }
    }

    private static void Frames()
    {
        Formats.MakeText();
        Console.Write(Race.Shell("venv/bin/python frames.py gwas.parquet && R_LIBS=r Rscript frames.R gwas.tsv"));
    }

    private static string InR(string call) => $"R_LIBS=r Rscript adjust.R p.bin \"{call}\"";

    private static double[] WriteDoubles()
    {
        double[] p = Inputs.Make(Rows);
        File.WriteAllBytes("p.bin", MemoryMarshal.AsBytes(p.AsSpan()));
        return p;
    }

    private static void Shapes()
    {
        Race commands = new("Whole command, `-m bh,hommel`");
        Race bh = new("Library call, BH", rounds: 7);
        Race hommel = new("Library call, Hommel", rounds: 7);
        foreach ((int index, (string name, _, string sql)) in Inputs.Shapes.Index())
        {
            Race.Sql(
                $"""
                copy (select * exclude (p, i, n, u, file_row_number), {sql} as p_value from (
                  select * rename (p_value as p, n as samples), file_row_number as i, {Rows} as n,
                         effect_allele_frequency as u
                  from read_parquet('gwas.parquet', file_row_number = true))) to 'shape{index}.parquet'
                """
            );
            commands.Adjust(name, $"shape{index}.parquet -o out.parquet -m bh,hommel");
            double[] p = Inputs.Make(Rows, name);
            bh.Call(name, () => PValues.Adjust(p, Method.BH));
            hommel.Call(name, () => PValues.Adjust(p, Method.Hommel));
        }
        Array.ForEach([commands, bh, hommel], race => race.Print());
        Race.Shell("rm shape*");
    }

    private static void Further()
    {
        var race = new Race("Further options", rounds: 7);
        foreach (
            string options in (string[])
                [
                    "bh",
                    "hommel-robust",
                    "qvalue",
                    "tsbh",
                    "bky",
                    "bh --weights n",
                    "holm --weights n",
                    "bh --genomic-control",
                    "bh --report out.html",
                    "lfdr",
                    "bh --where 'effect_allele_frequency>=0.01'",
                    "bh --filter-by effect_allele_frequency",
                ]
        )
            race.Adjust($"`-m {options}`", $"{Standard} -m {options}");

        // The z of a row is about that of its p-value, so that the sort has the same work.
        Race.Sql(
            "copy (select * exclude p_value, sign(beta) * (sqrt(0.64 - 2 * ln(p_value)) - 0.8) as z from "
                + "'gwas.parquet') to 'z.parquet'"
        );
        race.Adjust("`-m bh --scale z`", "z.parquet -o out.parquet -m bh --scale z").Print();
        Race.Shell("rm z.parquet");
    }

    private static void Pairwise()
    {
        Race.Sql(
            "copy (select 'g' || i // 30 as gene, 'c' || i % 6 as condition, hash(i) % 1000 / 100 + i % 6 * (i // 30 "
                + "% 4) as log_cpm from range(600000) t(i)) to 'long.csv'"
        );
        new Race("20,000 genes, 6 groups of 5", rounds: 3)
            .Command(
                "`pairwise -m tukey`",
                "./genomeadjust pairwise long.csv -o out.parquet --by gene --group-column condition --value-column "
                    + "log_cpm -q"
            )
            .SelfTimed("R, a loop of `TukeyHSD`", "Rscript tukey.R long.csv")
            .Print();
    }

    /// <summary>Needs about 50 GB of disk.</summary>
    private static void Scale()
    {
        static string Job(string input) => $"{input}.parquet -o out.parquet -m bh,hommel --temp-dir .";
        foreach (int power in Enumerable.Range(7, 3).Where(power => !File.Exists($"eqtl{power}.parquet")))
            Race.Shell($"node peers.js make-eqtl {Math.Pow(10, power):F0} eqtl{power}.parquet");
        new Race("100 million rows, `-m bh,hommel`", rounds: 3)
            .Adjust("Ample memory", Job("eqtl8"))
            .Adjust("`--memory 512M`", $"{Job("eqtl8")} --memory 512M")
            .Command("Only `-m bh --hits`, no `-o`", "./genomeadjust adjust eqtl8.parquet -m bh --hits out.parquet -q")
            .Adjust("`--by phenotype_id`", $"{Job("eqtl8")} --by phenotype_id")
            .Print();
        new Race("The same job", rounds: 5).Adjust("10 million rows", Job("eqtl7")).Print();
        new Race("The same job", rounds: 1)
            .Adjust("1 billion rows, `--memory 2G`", $"{Job("eqtl9")} --memory 2G")
            .Adjust("`--weight-by`, no `-o`", "eqtl9.parquet --weight-by start_distance --memory 2G --temp-dir .")
            .Print();
        Race.Shell("rm eqtl?.parquet");
    }

    /// <summary>Two fifths of the genes have a signal. DuckDB is given the thresholds ready.</summary>
    private static void Qtl()
    {
        const string Job =
            "eqtl8.parquet --by phenotype_id --group-table genes.txt.gz --across qvalue --pi0-lambda 0.85";
        Race.Shell("[ -e eqtl8.parquet ] || node peers.js make-eqtl 100000000 eqtl8.parquet");
        Race.Sql(
            """
            copy (select phenotype_id, 1 + hash(phenotype_id) % 100 / 1000 as beta_shape1,
                         400 + hash(phenotype_id) % 600 as beta_shape2,
                         pow((hash(phenotype_id || 'p') >> 11) / pow(2, 53),
                             if(hash(phenotype_id || 's') % 5 < 2, 12, 1)) as pval_beta
                  from (select distinct phenotype_id from 'eqtl8.parquet' order by 1))
            to 'genes.txt.gz' (delimiter '\t')
            """
        );
        Race.Shell($"./genomeadjust adjust {Job} --group-summary thresholds.parquet -q");
        new Race("GTEx's two files from 100 million pairs", rounds: 7)
            .Command(
                "DuckDB, join and filter",
                """
                node peers.js sql "copy (select pairs.*, pval_beta, pval_beta_qvalue, pval_nominal_threshold
                  from 'eqtl8.parquet' pairs join 'thresholds.parquet' using (phenotype_id)
                  where pval_beta_qvalue <= 0.05 and pval_nominal < pval_nominal_threshold) to 'out.parquet'"
                """
            )
            .Adjust("`--group-table`", $"{Job} --group-summary out.tsv --hits out.parquet")
            .Print();
    }

    /// <summary>Each dimension at its usual size and at ten times that.</summary>
    private static void Growth()
    {
        const string P = "(hash(i) % 1000000000) / 1e9 as p";
        var race = new Race("Growth, `-m bh`", rounds: 3);
        foreach (int k in new[] { 1, 10 })
        {
            Race.Sql($"copy (select {P} from range({k * Rows}) t(i)) to 'grow-rows{k}.parquet'");
            Race.Sql(
                $"copy (select {P}, {string.Join(',', Enumerable.Range(0, 500 * k).Select(c => $"i as c{c}"))} from "
                    + $"range(2000) t(i)) to 'grow-columns{k}.parquet'"
            );
            Race.Sql(
                $"copy (select {P} from range({k * 2_048_000}) t(i)) to 'grow-groups{k}.parquet' (row_group_size 2048)"
            );
            Race.Sql(
                $"copy (select {P}, i // 100 as part from range({k * 100_000}) t(i)) to 'grow-files{k}' (format "
                    + "parquet, partition_by part, overwrite)"
            );
            Race.Sql(
                $"copy (select {P}, 'gene' || i // 2 as gene from range({k * 2_000_000}) t(i)) to "
                    + $"'grow-families{k}.parquet'"
            );
            race.Adjust($"{k * Rows:N0} rows", $"grow-rows{k}.parquet -o out -m bh")
                .Adjust($"{k * 500:N0} columns", $"grow-columns{k}.parquet -o out -m bh")
                .Adjust($"{k * 1000:N0} row groups", $"grow-groups{k}.parquet -o out -m bh")
                .Command(
                    $"{k * 1000:N0} files, `ulimit -n 256`",
                    $"prlimit --nofile=256 ./genomeadjust adjust grow-files{k} -o out -m bh -q"
                )
                .Adjust($"{k * 1_000_000:N0} families", $"grow-families{k}.parquet -o out -m bh --by gene");
        }
        race.Print();

        Race.Sql($"copy (select {P}, 'gene' || i // 2 as gene from range(40000000) t(i)) to 'grow-names.parquet'");
        Race.Sql(
            "copy (select 1 + i % 20 as chr, 1 + i // 20 * 6000 as pos, (1 + hash(i) % 1000000) / 1e15 as p "
                + "from range(1000000) t(i)) to 'grow-loci.parquet'"
        );
        new Race("Within a budget, `-m bh`", rounds: 1)
            .Adjust("20 million families, `--memory 512M`", "grow-names.parquet -o out -m bh --by gene --memory 512M")
            .Adjust(
                "A million loci, `--memory 1G`",
                "grow-loci.parquet -m bh --loci out.tsv --locus-distance 5000 --memory 1G"
            )
            .Adjust("The standard table, `--threads 64`", $"{Standard} -m bh --threads 64")
            .Adjust("The same with `--memory 200M`", $"{Standard} -m bh --threads 64 --memory 200M")
            .Print();
        Race.Shell("rm -r grow-*");
    }
}
