using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Under other names and in another order, a table gives the same answer or a refusal.</summary>
public class RenamedColumnTests : Sandbox
{
    private const int Trials = 30;

    [Theory]
    [InlineData("guides/gwas.tsv.gz", "@ -m bh --loci loci.tsv")]
    [InlineData("guides/deseq2.csv", "@ -m bh")]
    [InlineData("gwas.parquet", "@ -m bh --loci loci.tsv")]
    [InlineData("expression.csv", "@ -m bh")]
    [InlineData("guides/qtl-pairs.tsv.gz", "@ -m bh")]
    [InlineData(
        "guides/qtl-genes.tsv.gz",
        "$SAMPLES/guides/qtl-pairs.tsv.gz --by phenotype_id --group-table @ --across bh"
    )]
    [Trait("Length", "Long")]
    public void The_answer_is_the_same_or_a_refusal(string sample, string job)
    {
        string source = $"'{Sample(sample)}'";
        string[] names = [.. Sql($"select column_name from (describe {source})").Select(row => (string)row[0])];
        string expected = Answer(job, Sample(sample));
        Assert.NotNull(expected);
        int answered = 0;
        for (int seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            string[] columns = [.. names.Select((name, place) => $"\"{name}\" as \"{Renamed(name, place, random)}\"")];
            random.Shuffle(columns);
            string file = seed % 2 == 0 ? "in.csv" : "in.parquet";
            Sql($"copy (select {string.Join(", ", columns)} from {source}) to './{file}'");
            if (Answer(job, file) is not { } answer)
                continue;
            Assert.True(answer == expected, $"seed {seed}: {answer} for {expected} with {string.Join(", ", columns)}");
            answered++;
        }
        Assert.InRange(answered, Trials / 5, Trials);
    }

    private static string Renamed(string name, int place, Random random) =>
        random.Next(10) switch
        {
            0 or 1 => $"c{place}",
            2 => name.ToUpperInvariant(),
            3 => $"study_{name}",
            4 => $"{name}.x",
            _ => name,
        };

    /// <summary>Null for a refusal.</summary>
    private string Answer(string job, string table)
    {
        Outcome outcome = Attempt($"adjust {job.Replace("@", table)} --summary s.json");
        Assert.True(outcome.Code is 0 or 2 or 3, outcome.Error);
        if (outcome.Code != 0)
            return null;
        JsonNode column = Json("s.json")["columns"][0];
        JsonNode method = column["methods"][0];
        return $"{column["tests"]} tests, {method["discoveries"]} up to {(double?)method["p_cutoff"]:g3}, "
            + $"{column["loci"]?["count"]} loci";
    }
}
