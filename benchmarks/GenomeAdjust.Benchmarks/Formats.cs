using System.Text.Json.Nodes;

namespace GenomeAdjust.Benchmarks;

/// <summary>The standard table in each format, against a copy of the file and against peers.</summary>
internal static class Formats
{
    private const string Copy = "`cp` and `sync`";
    private const string BH = "`-m bh`";

    public static void Plain()
    {
        const string Job = "gwas.parquet -o out.parquet";
        new Race("Parquet to Parquet", rounds: 21)
            .Command(Copy, "sh -c 'cp gwas.parquet out && sync out'")
            .Adjust(BH, $"{Job} -m bh")
            .Adjust("`-m holm,hommel`", $"{Job} -m holm,hommel")
            .Adjust("All ten basic methods", $"{Job} -m {string.Join(',', Method.All.Take(10))}")
            .Adjust("`--hits`", $"{Job} -m bh --hits out.tsv", against: BH)
            .Adjust("`--loci`", $"{Job} -m bh --loci out.tsv", against: BH)
            .Adjust("`--summary`, no `-o`", "gwas.parquet -m bh --summary out.json")
            .Print();
        new Race("Parquet to Parquet, peers", rounds: 3)
            .Adjust(BH, $"{Job} -m bh")
            .Command("Polars", $"{Race.Polars} parquet gwas.parquet out.parquet")
            .Command("DuckDB", "node peers.js duckdb gwas.parquet out.parquet")
            .Print();

        MakeText();
        new Race("Text to text")
            .Command(Copy, "sh -c 'cp gwas.tsv out && sync out'")
            .Adjust(BH, "gwas.tsv -o out.tsv -m bh")
            .Command("Polars", $"{Race.Polars} text gwas.tsv out.tsv", against: BH)
            .Command(
                "PLINK 2",
                "plink2 --adjust-file gwas.tsv test=ADD cols=chrom,pos,unadj,fdrbh --out out",
                against: BH
            )
            .Print();
        new Race("Text to Parquet", rounds: 9)
            .Adjust(BH, "gwas.tsv -o out.parquet -m bh")
            .Command("Polars", $"{Race.Polars} text gwas.tsv out.parquet")
            .Print();

        Race.Shell("node peers.js make-gwas 1000 small.parquet && echo > empty.R");
        new Race("1,000 rows", rounds: 21)
            .Adjust("Whole command", "small.parquet -o out.parquet")
            .Command("`Rscript` on an empty script", "Rscript empty.R")
            .Print();
    }

    public static void Arrow()
    {
        foreach (string codec in (string[])["uncompressed", "lz4"])
        {
            string write = $"f.write_feather(p.read_table('gwas.parquet'), 'gwas.arrow', compression='{codec}')";
            Race.Shell($"conda/bin/python -c \"import pyarrow.feather as f, pyarrow.parquet as p; {write}\"");
            new Race($"Arrow to Arrow, {codec}", rounds: 7)
                .Command(Copy, "sh -c 'cp gwas.arrow out && sync out'")
                .Adjust(BH, "gwas.arrow -o out.arrow -m bh")
                .Print();
        }
    }

    public static void Compressed()
    {
        const string Inflate = "`bgzip -@2 -d`";
        const string Job = "gwas.tsv.gz -o out.tsv.gz -m bh";
        MakeText();
        MakeBgzf();
        Race.Shell("[ -e gzip.tsv.gz ] || gzip -1 < gwas.tsv > gzip.tsv.gz");
        new Race("BGZF")
            .Command("`bgzip -@2 -d`, then `-@2 -l 2`", "sh -c 'bgzip -@2 -d < gwas.tsv.gz | bgzip -@2 -l 2 > out.gz'")
            .Adjust(BH, Job)
            .Adjust("`--hits --report`", $"{Job} --hits out.tsv --report out.html", against: BH)
            .Adjust("`--digits 4`", $"{Job} --digits 4", against: BH)
            .Adjust("From plain gzip", "gzip.tsv.gz -o out.tsv.gz -m bh", against: BH)
            .Command(Inflate, "sh -c 'bgzip -@2 -d < gwas.tsv.gz > /dev/null'")
            .Adjust(
                "`--hits --summary`, no `-o`",
                "gwas.tsv.gz -m bh --hits out.tsv --summary out.json",
                against: Inflate
            )
            .Print();
    }

    /// <summary>The released program against one that is linked as usual and compiled for AVX2 alone.</summary>
    public static void Static()
    {
        MakeText();
        foreach (
            string job in (string[])["gwas.parquet -o out.parquet", "gwas.tsv -o out.tsv", "gwas.tsv -o out.tsv.gz"]
        )
        {
            new Race($"`{job}`", rounds: 11)
                .Command("AVX2", $"avx2/genomeadjust adjust {job} -m bh -q")
                .Adjust("Released", $"{job} -m bh")
                .Print();
        }
    }

    public static void ManyFiles()
    {
        MakeText();
        Race.Shell(
            "[ -e many ] || { mkdir many; tail -n +2 gwas.tsv | "
                + "split -l 50000 -d -a 3 --filter '(head -1 gwas.tsv; cat) | gzip > $FILE.tsv.gz' - many/; }"
        );
        JsonNode[] jobs =
        [
            .. Directory
                .GetFiles("many")
                .Select(file => new JsonObject { ["input"] = file, ["output"] = $"out{Path.GetFileName(file)}" }),
        ];
        File.WriteAllText(
            "jobs.json",
            new JsonObject
            {
                ["defaults"] = new JsonObject { ["method"] = "bh" },
                ["jobs"] = new JsonArray(jobs),
            }.ToJsonString()
        );
        string Run(int threads) => $"env GENOMEADJUST_THREADS={threads} ./genomeadjust run jobs.json -q 2>log";
        new Race("200 gzip files")
            .Adjust("`--per-file`, two threads", "many -o out -m bh --per-file --threads 2")
            .Adjust("`--per-file`, one thread", "many -o out -m bh --per-file --threads 1")
            .Command("`run`, two threads", Run(2))
            .Command("`run`, one thread", Run(1), against: "`run`, two threads")
            .Print();
    }

    public static void MakeText() => Race.Shell("[ -e gwas.tsv ] || node peers.js make-text gwas.parquet gwas.tsv");

    public static void MakeBgzf() => Race.Shell("[ -e gwas.tsv.gz ] || bgzip -@2 -k gwas.tsv");
}
