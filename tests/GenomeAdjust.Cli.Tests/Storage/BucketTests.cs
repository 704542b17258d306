using System.Text.RegularExpressions;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// Buckets and web servers at their best. <c>tests/bucket-test</c> adds another service, TLS and roles.
/// </summary>
[Trait("Length", "Long")]
public class BucketTests : BucketSandbox
{
    private const string Table = "p\n0.25\n0.5\n";
    private const string Adjusted = "p\tp_bh\n0.25\t0.5\n0.5\t0.5\n";

    [Fact]
    public void Of_Parquet_only_the_p_column_and_the_new_one_pass_through_the_process()
    {
        PutTable("in.parquet", 400_000);
        long size = Bytes("in.parquet").Length;
        Run("adjust s3://b/in.parquet -m bh");
        Assert.InRange(Bucket.Moved, 0.09 * size, 0.13 * size);
        long before = Bucket.Moved;
        Run("adjust s3://b/in.parquet -m bh -o s3://b/out.parquet");
        Assert.InRange(Bucket.Moved - before, 0.18 * size, 0.24 * size);
        Run("adjust in.parquet -m bh -o out.parquet");
        Assert.Equal(Bytes("out.parquet"), Bucket.Objects["out.parquet"]);
        Assert.Empty(Bucket.Uploads);
    }

    [Theory]
    [InlineData("s3://b/in.csv", "s3://b/", "out.csv")]
    [InlineData("gs://b/in.csv.gz", "gs://b/", "out.parquet")]
    [InlineData("WEB/b/in.parquet", "s3://b/", "out.parquet")]
    [InlineData("s3://b/in.parquet", "s3://b/", "out.tsv.gz")]
    public void The_outputs_have_the_bytes_of_a_local_run(string input, string bucket, string output)
    {
        string name = Path.GetFileName(input);
        PutTable(name, 110_000);
        string Job(string to) => $"-o {to}{output} -m bh,hommel --alpha 0.2 --hits {to}hits.tsv --threads 2";
        Run($"adjust {name} {Job("")}");
        Run(
            $"adjust {input.Replace("WEB", Bucket.Endpoint)} {Job(bucket)} "
                + $"--report {bucket}run.html --summary {bucket}run.json"
        );
        Assert.Equal(Bytes(output), Bucket.Objects[output]);
        Assert.Equal(Read("hits.tsv"), Get("hits.tsv"));
        Assert.Contains("</html>", Get("run.html"));
        Assert.Contains($"{bucket}hits.tsv", Get("run.json"));
    }

    [Theory]
    [InlineData("in", "a b+é%20.tsv k=1/c.tsv k=1/deep/d.tsv")]
    [InlineData("in/", "a b+é%20.tsv k=1/c.tsv k=1/deep/d.tsv")]
    [InlineData("in/*", "a b+é%20.tsv k=1/c.tsv k=1/deep/d.tsv")]
    [InlineData("in/*.tsv", "a b+é%20.tsv")]
    [InlineData("in/k=[0-9]/?.tsv", "k=1/c.tsv")]
    [InlineData("in/**/{c,d}.tsv", "k=1/c.tsv k=1/deep/d.tsv")]
    public void A_prefix_or_a_glob_stands_for_what_it_would_on_a_disk(string name, string expected)
    {
        string[] tables = ["in/a b+é%20.tsv", "in/k=1/c.tsv", "in/k=1/deep/d.tsv"];
        string[] others = ["in/_SUCCESS", "in/.old/c.tsv", "in/a.tsv.md5", "in2/e.tsv"];
        foreach (string key in tables.Concat(others))
            Put(Write(key, Table), Table);
        Put("in/", "");
        Put("in", "");
        Run($"adjust 's3://b/{name}' -o s3://b/out -m bh --per-file");
        Run($"adjust '{name}' -o out -m bh --per-file");
        string[] written = [.. Keys.Where(key => key.StartsWith("out/", StringComparison.Ordinal))];

        // What a marker says of its table, after the table's hash, depends on the kind of storage.
        static IEnumerable<string> Names(IEnumerable<string> files) =>
            files.Select(file => Regex.Replace(file, @"(?<=\.genomeadjust/\w+)\..*", "")).Distinct();
        Assert.Equal(Names(Files.Where(file => file.StartsWith("out/", StringComparison.Ordinal))), Names(written));
        Assert.Equal(expected, string.Join(' ', written.Where(key => Get(key) == Adjusted).Select(key => key[4..])));
    }

    [Fact]
    public void A_listing_goes_on_past_a_thousand_keys()
    {
        for (int file = 0; file < 1003; file++)
            Put($"in/{file}.{(file % 100 == 99 ? "tsv" : "md5")}", Table);
        Run("adjust s3://b/in --summary s.json");
        Assert.Equal("s3://b/in/999.tsv", (string)Json("s.json")["inputs"][9]);
    }

    [Fact]
    public void A_folder_loses_its_success_first_and_gets_it_last_and_others_objects_stay()
    {
        Put("in/a.tsv", Table);
        Put("in/b.tsv", Table);
        Put("out/mine.txt", "keep");
        Run("adjust s3://b/in -o s3://b/out -m holm");
        Bucket.Objects["in/b.tsv"] = [];
        Bucket.Changes.Clear();
        Assert.Contains("s3://b/in/b.tsv is empty", Run("adjust s3://b/in -o s3://b/out -m bh").Error);
        Assert.Equal(
            ["-out/_SUCCESS", "out/a.tsv", "-out/b.tsv", "out/_SUCCESS"],
            Bucket.Changes.Where(key => !key.Contains(".genomeadjust", StringComparison.Ordinal))
        );
        Assert.Equal((Adjusted, "keep"), (Get("out/a.tsv"), Get("out/mine.txt")));
        Put("in/mine.txt", Table);
        Refuses("adjust s3://b/in -o s3://b/out", 2, "s3://b/out/mine.txt was not written by");
        Assert.Empty(Bucket.Uploads);
    }

    [Fact]
    public void A_job_file_in_a_bucket_orders_its_jobs_and_skips_those_that_are_done()
    {
        Put("a[1].tsv", Table);
        Put(
            "jobs.json",
            """
            {"jobs": [{"input": "s3://b/mid/a[1].tsv", "output": "s3://b/last", "p-column": "p", "method": "holm"},
                      {"input": "s3://b/a[1].tsv", "output": "s3://b/mid/", "method": "bh"}]}
            """
        );
        Run("run s3://b/jobs.json");
        Assert.StartsWith("p\tp_bh\tp_holm\n", Get("last"));
        int Skipped() => Run("run s3://b/jobs.json --skip-done").Error.Split("Skipped").Length - 1;
        Assert.Equal(2, Skipped());
        Put("last", "changed");
        Assert.Equal(1, Skipped());
        Put("a[1].tsv", Table.Replace("0.5", "0.7"));
        Assert.Equal(0, Skipped());
    }

    [Fact]
    public void Other_inputs_and_commands_reach_buckets_too()
    {
        string Sampled(string name)
        {
            Bucket.Objects[name] = File.ReadAllBytes(Sample(name));
            return $"s3://b/{name}";
        }
        const string Study = "adjust $SAMPLES/qtl/pairs --by phenotype_id --across bh --hits - --group-table";
        Assert.Equal(Run($"{Study} $SAMPLES/qtl/genes.txt.gz").Out, Run($"{Study} {Sampled("qtl/genes.txt.gz")}").Out);
        Assert.Contains("p_value", Run($"inspect {Sampled("gwas.parquet")}").Out);
        Put("means.csv", "g,v\na,1\na,2\nb,5\nb,7\n");
        Run("pairwise s3://b/means.csv --group-column g --value-column v -o s3://b/pairs.csv");
        Assert.Contains("tukey", Get("pairs.csv"));
    }

    [Fact]
    public void The_stages_of_a_cluster_job_read_parts_of_an_object_and_the_last_uploads()
    {
        PutTable("in.parquet", 30_000);
        Run("adjust in.parquet -o out.parquet");
        const string Job = "submit s3://b/in.parquet -o s3://b/out.parquet --prepare --part-size 2M";
        Refuses(Job, 2, "--work-dir");
        string stages = Run($"{Job} --work-dir work").Out;
        Assert.StartsWith("scan\t2\n", stages);
        RunStages("work", stages);
        Assert.Equal(Bytes("out.parquet"), Bucket.Objects["out.parquet"]);
        Assert.Empty(Bucket.Uploads);
    }

    [Fact]
    public void Reads_go_unsigned_and_pay_only_where_that_is_asked_for()
    {
        Put("in/a.tsv", Table);
        System.Collections.Concurrent.ConcurrentBag<string> seen = [];
        Bucket.Interfere = exchange =>
        {
            var headers = exchange.Request.Headers;
            string side = exchange.Request.RawUrl.Contains("out", StringComparison.Ordinal) ? "out" : "in";
            seen.Add($"{side} {headers["Authorization"] is not null} {headers["x-amz-request-payer"]}".Trim());
            return false;
        };
        string Asked(string option)
        {
            seen.Clear();
            Run($"adjust s3://b/in -o s3://b/out {option}");
            return string.Join(", ", seen.Distinct().Order(StringComparer.Ordinal));
        }
        Assert.Equal("in False, out True", Asked("--no-sign-request"));
        Assert.Equal("in True requester, out True requester", Asked("--requester-pays"));
    }

    [Theory]
    [InlineData("s3://b/in/a.parquet -o s3://b/in/a.parquet", 2, "also an input")]
    [InlineData("s3://b/in/a.parquet -o gs://b/in/a.parquet", 2, "also an input")]
    [InlineData("s3://b/in gs://b/in", 2, "given twice")]
    [InlineData("WEB/b/in/a.parquet 'WEB/b/in/a.parquet#top'", 2, "given twice")]
    [InlineData("s3://b/in -o s3://b/in/out", 2, "lies in the input folder")]
    [InlineData("s3://b/in s3://b/in/a.parquet", 2, "given twice")]
    [InlineData("s3://b/in -o https://127.0.0.1/out", 2, "can only be read")]
    [InlineData("s3://b/in --hits s3://b/out/", 2, "is a folder")]
    [InlineData("s3://b/in --temp-dir s3://b/tmp", 2, "on a disk")]
    [InlineData("s3://", 2, "names no bucket")]
    [InlineData("s3://b/absent", 4, "s3://b/absent: no such object")]
    [InlineData("'s3://b/in/*.tsv'", 4, "no file matches")]
    [InlineData("s3://other/a.tsv", 4, "404 NoSuchBucket")]
    [InlineData("s3://b/in/a.parquet -o s3://other/a.parquet", 4, "Cannot write s3://other/a.parquet")]
    [InlineData("s3://b/empty.tsv", 3, "empty")]
    [InlineData("s3://b/delta", 2, "the Delta table s3://b/delta")]
    [InlineData("'s3://b/delta/k=1/*.parquet'", 2, "the Delta table s3://b/delta")]
    public void What_cannot_work_is_refused(string job, int code, string phrase)
    {
        foreach (string key in new[] { "in/a.parquet", "delta/k=1/a.parquet", "delta/k=1/b.parquet" })
            Bucket.Objects[key] = File.ReadAllBytes(Sample("gwas.parquet"));
        Put("delta/_delta_log/0.json", "{}");
        Put("empty.tsv", "");
        Refuses($"adjust {job.Replace("WEB", Bucket.Endpoint)}", code, phrase);
        Assert.Empty(Bucket.Changes);
        Assert.Empty(Bucket.Uploads);
    }
}
