using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// The two promises: what was written against a release keeps working, and what was stored with one still opens.
/// </summary>
public class ReleaseTests : Sandbox
{
    /// <summary>These describe a run, and not its result.</summary>
    private static readonly string[] Varying =
    [
        "version",
        "threads",
        "stage_seconds",
        "peak_memory_bytes",
        "warnings",
        "reason",
    ];

    /// <summary>
    /// With --across, 1.0.0 gave the counts within groups here, which was wrong, and as the threshold only the largest
    /// p that passed. That is now the cut-off.
    /// </summary>
    private static readonly string[] Corrected =
    [
        "bonferroni_discoveries",
        "bonferroni_p_cutoff",
        "bonferroni_p_threshold",
    ];

    [Theory]
    [InlineData("1.0.0")]
    [InlineData("1.1.0")]
    public void Its_commands_give_the_same_results(string release)
    {
        string written = Fixture($"Releases/{release}/written");
        Shell($"cp -r '{written}/../inputs' .");
        string printed = "";
        foreach (string[] command in File.ReadLines($"{written}/../commands.txt").Select(line => line.Split(' ', 2)))
        {
            Outcome outcome = Attempt(command[1]);
            Assert.True(command[0] == $"{outcome.Code}", $"{command[1]}: {outcome.Error}");
            printed += outcome.Out;
        }
        Write("stdout.txt", printed);

        foreach (string old in Directory.GetFiles(written, "*", SearchOption.AllDirectories))
        {
            string name = Path.GetRelativePath(written, old);
            if (
                name is ['.', ..] or "cluster.work/plan.json" or "folder/_genomeadjust.json"
                || name.Contains("/.", StringComparison.Ordinal)
            )
                continue;
            if (name.EndsWith(".json", StringComparison.Ordinal))
                AssertHolds(JsonNode.Parse(File.ReadAllText(old)), Json(name), name);
            else if (name.EndsWith(".parquet", StringComparison.Ordinal) || name == "levels.groups.tsv")
                AssertSameColumns(old, name);
            else
                Assert.Equal(Text(old), Text(At(name)));
        }
    }

    [Fact]
    public void A_script_that_filters_by_the_threshold_of_1_0_0_gets_the_same_rows()
    {
        string written = Fixture("Releases/1.0.0/written");
        Run($"adjust {written}/../inputs/study.tsv -o levels.tsv -m bonferroni --by gene --across bh");
        string Filtered(string groups) =>
            Show(
                $"select pos from './levels.tsv' join read_csv('{groups}', nullstr = 'NA') using (gene) where "
                    + "try_cast(p as double) <= bonferroni_p_threshold order by all"
            );
        Assert.NotEmpty(Filtered($"{written}/levels.groups.tsv"));
        Assert.Equal(Filtered($"{written}/levels.groups.tsv"), Filtered("./levels.groups.tsv"));
    }

    [Theory]
    [InlineData("1.0.0", "study.tsv", "all.tsv study.parquet again.parquet weighted.csv control.tsv.gz")]
    [InlineData("1.1.0", "gwas.tsv", "all.tsv study.parquet pooled.tsv.gz job2.csv")]
    public void What_it_stored_still_opens(string release, string input, string tables)
    {
        // A release wrote its record of a folder after the tables, and git keeps no times.
        Shell($"cp -r '{Fixture($"Releases/{release}")}'/{{inputs,written/.}} . && touch -d yesterday folder/*.tsv");
        double[] p = Numbers($"inputs/{input}", "p");
        foreach (string table in tables.Split(' '))
        {
            Run($"adjust {table} -o more.parquet -m finner");
            Relative.Equal(Oracle.Adjust("finner", p), Numbers("more.parquet", "p_finner"), 1e-12, table);
        }

        string before = Read("genes.tsv");
        File.Delete(At("genes.tsv"));
        Run($"run {Write("replay.json", Json("genes.json")["options"].ToJsonString())}");
        Assert.Equal(before, Read("genes.tsv"));

        Run("run inputs/jobs.json --skip-done");
        Assert.Contains("'b.tsv'", Run("adjust 'inputs/parts/a.*' -o folder").Error);
        Assert.Equal(
            ["folder/a.tsv"],
            Files.Where(file => file.StartsWith("folder/", StringComparison.Ordinal) && Bytes(file) is not [])
        );
        Assert.Contains("earlier work is discarded", Run("submit inputs/parts -o cluster --prepare").Error);
    }

    private static string Text(string path)
    {
        using Stream file = File.OpenRead(path);
        using var text = new StreamReader(
            path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file
        );
        return text.ReadToEnd();
    }

    /// <summary>Keys may be added. None may go, or change its value.</summary>
    private static void AssertHolds(JsonNode old, JsonNode now, string place)
    {
        switch (old)
        {
            case JsonObject entries:
                foreach ((string key, JsonNode value) in entries)
                {
                    Assert.True(now.AsObject().ContainsKey(key), $"{place} lacks {key}");
                    if (!Varying.Contains(key))
                        AssertHolds(value, now[key], $"{place}.{key}");
                }
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                foreach ((JsonNode item, JsonNode same) in items.Zip(now.AsArray()))
                    AssertHolds(item, same, place);
                break;
            case JsonValue number when number.TryGetValue(out double value):
                Relative.Equal([value], [(double)now], 1e-12, place);
                break;
            default:
                Assert.Equal(
                    Convert.ToString(old, CultureInfo.InvariantCulture),
                    Convert.ToString(now, CultureInfo.InvariantCulture)
                );
                break;
        }
    }

    /// <summary>Columns may be added after the old ones.</summary>
    private void AssertSameColumns(string old, string name)
    {
        string described = Show($"select column_name from (describe '{old}')");
        Assert.StartsWith(described, Show($"select column_name from (describe './{name}')"));
        string kept = string.Join(", ", described.Split(' ').Except(Corrected));
        Assert.Equal(Show($"select {kept} from '{old}'"), Show($"select {kept} from './{name}'"));
    }
}
