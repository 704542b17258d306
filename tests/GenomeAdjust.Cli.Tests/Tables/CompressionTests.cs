namespace GenomeAdjust.Cli.Tests;

public class CompressionTests : Sandbox
{
    [Theory]
    [InlineData("gz", "gzip", 0, 1, 9)]
    [InlineData("zst", "zstd", 1, 9, 19)]
    [Trait("Length", "Long")]
    public void A_higher_level_gives_a_smaller_file_of_the_same_text(string extension, string tool, params int[] levels)
    {
        Run("adjust $SAMPLES/expression.csv -o plain.csv");
        foreach (int level in levels)
        {
            Run($"adjust $SAMPLES/expression.csv -o {level}.csv.{extension} --compression-level {level}");
            Assert.Equal(Read("plain.csv"), Shell($"{tool} -dc {level}.csv.{extension}").Out);
        }
        int[] sizes = [.. levels.Select(level => Bytes($"{level}.csv.{extension}").Length)];
        Assert.True(sizes[0] > sizes[1] && sizes[1] > sizes[2], string.Join(' ', sizes));
    }

    [Fact]
    public void A_level_must_suit_the_output_and_an_idle_option_is_pointed_out()
    {
        Refuses("adjust $SAMPLES/expression.csv -o out.csv --hits hits.csv.gz --compression-level 12", 2, "0 to 9");
        Refuses("adjust $SAMPLES/expression.csv -o out.csv.zst --compression-level 0", 2, "1 to 19");
        string log = Run("adjust $SAMPLES/gwas.parquet -o out.parquet --compression-level 5 --digits 3").Error;
        Assert.Contains("--compression-level has no effect", log);
        Assert.Contains("--digits has no effect", log);
    }

    [Theory]
    [InlineData("p", "<= 0.0333")]
    [InlineData("neglog10", ">= -log10(0.0333)")]
    public void Fewer_digits_change_no_decision(string scale, string passes)
    {
        Sql("copy (select pow(u(i, 1), 4) as p from range(20000) t(i)) to './in.csv'");
        string job = $"adjust in.csv -m bh --alpha 0.0333 --output-scale {scale} --prefix q --reject";
        Run($"{job} -o short.csv --digits 1");
        Run($"{job} -o long.csv");
        Assert.Equal("0", Show($"select count(*) from './short.csv' where q_bh_reject != (q_bh {passes})"));
        Assert.Equal(
            "0",
            Show(
                "select count(*) from './short.csv' s positional join './long.csv' l where s.q_bh "
                    + $"{(scale == "p" ? "<" : ">")} l.q_bh"
            )
        );
        Assert.InRange(Bytes("short.csv").Length, 0, 0.75 * Bytes("long.csv").Length);
    }

    [Theory]
    [InlineData("-m bh,hommel --report @/report.html --sets gene")]
    [InlineData("-m bh --per-file --by gene --across bh")]
    public void Gzip_files_that_are_read_side_by_side_give_the_bytes_of_one_thread(string options)
    {
        Directory.CreateDirectory(At("in"));
        for (int file = 0; file < 5; file++)
        {
            Sql(
                $"""
                copy (select {file
                    + 1} as chr, i as pos, 'g' || i % 7 as gene, round(pow(u(i + {file} * 9000, 1), 4), 5) as p
                      from range({(file == 2 ? 0 : 9000)}) t(i)) to './in/{file}.csv.gz'
                """
            );
        }
        foreach (string threads in new[] { "1", "3" })
        {
            Directory.CreateDirectory(At(threads));
            Run(
                $"adjust in -o {threads}/out --hits {threads}/hits.tsv {options.Replace("@", threads)} --threads "
                    + $"{threads}"
            );
        }
        Assert.Equal("", Shell("diff -r -x report.html 1 3").Out);
        string Plots(string threads) =>
            File.Exists(At($"{threads}/report.html"))
                ? string.Concat(
                    System.Text.RegularExpressions.Regex.Matches(Read($"{threads}/report.html"), "(?s)<svg.*?</svg>")
                )
                : "";
        Assert.True(Plots("1") == Plots("3"));
    }
}
