using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The names that scripts depend on. Names may be added to these lists; none may leave them.</summary>
public class ContractTests : Sandbox
{
    private const string Layout =
        "--separator --decimal --header --row-names --skip --missing --sheet --encoding --no-sign-request "
        + "--requester-pays --billing-project";
    private const string Reading =
        "--p-column --scale --exponent-column --column --chromosome-column --position-column --where --invalid "
        + $"--bounds {Layout}";
    private const string Adjusting =
        $"--output --method {Reading} --output-scale --output-format --compression-level --digits --prefix --alpha "
        + "--reject --by --per-file --across --groups --tests --tests-column "
        + "--weights --pi0 --genomic-control --permutations --sets --threads --memory --temp-dir --summary "
        + "--group-summary --set-summary --hits --report --multiqc "
        + "--group-table --effective-tests --combine --selective --pi0-lambda "
        + "--pool --filter-by --loci --locus-threshold --locus-distance --strict --accept "
        + "--weight-by --folds --null --null-column --null-count --leads --extract --exclude-region --locus-region";

    [Theory]
    [InlineData("adjust", Adjusting)]
    [InlineData(
        "submit",
        $"{Adjusting} --wait --dry-run --prepare --work-dir --max-tasks --partition --account --time --qos --sbatch "
            + "--part-size"
    )]
    [InlineData("stage", "--task")]
    [InlineData("run", "--skip-done --jobs")]
    [InlineData("inspect", Reading)]
    [InlineData("explain", $"--p --method --alpha --tests --effective-tests --pi0 --pi0-lambda --top {Reading}")]
    [InlineData(
        "pairwise",
        "--output --method --by --group-column --value-column --mean-column --n-column --sd-column --alpha "
            + $"--output-format {Layout} --threads --temp-dir"
    )]
    public void Options(string command, string options)
    {
        string help = Run($"{command} --help").Out;
        Assert.Equal(
            $"{options} --log-format --log-file --quiet --verbose --help".Split(' ').Order(),
            Regex
                .Matches(help, @"^  (?:-[?\w], )*(--[\w-]+)", RegexOptions.Multiline)
                .Select(match => match.Groups[1].Value)
                .Order()
        );
        Assert.Contains($"Examples:\n  genomeadjust {command}", help);
    }

    [Fact]
    public void The_help_starts_with_the_common_options_and_fits_a_terminal()
    {
        string help = Run("adjust --help").Out;
        string[] Under(string heading) =>
            [
                .. Regex
                    .Matches(
                        help.Split("\n\n").Single(part => part.StartsWith(heading, StringComparison.Ordinal)),
                        @"^  (?:-\w, )?(--[\w-]+)",
                        RegexOptions.Multiline
                    )
                    .Select(match => match.Groups[1].Value),
            ];
        Assert.Equal(
            "--output --method --p-column --where --alpha --by --hits --report --summary".Split(' '),
            Under("Common")
        );
        Assert.Equal("--group-table --combine --across --groups --selective".Split(' '), Under("QTL"));
        Assert.StartsWith("  -o, --output", Regex.Match(help, "^  -.*", RegexOptions.Multiline).Value);
        Assert.All(help.Split("Examples:")[0].Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Theory]
    [InlineData("", "P_holm P_bh")]
    [InlineData("-m Holm-Sidak,FDR --reject", "P_holm_sidak P_fdr P_holm_sidak_reject P_fdr_reject")]
    [InlineData("-m bh --output-scale neglog10", "P_neglog10_bh")]
    [InlineData("-m bh -p LP --scale neglog10 --output-scale p", "LP_p_bh")]
    [InlineData("-m bh --prefix q --genomic-control", "q_gc q_bh")]
    [InlineData("-m bh --prefix q -p P -p LP --scale p", "q_P_bh q_LP_bh")]
    public void Column_names(string options, string added) =>
        Assert.StartsWith($"P LP {added}\n", Run($"adjust {Write("in.txt", "P LP\n0.5 0.3\n")} -o - {options}").Out);

    [Fact]
    public void Summary_keys_and_table_columns()
    {
        static string Keys(JsonNode node) => string.Join(' ', node.AsObject().Select(entry => entry.Key));
        Run("adjust $SAMPLES/eqtl -o out -m bh --by phenotype_id --across bh --sets start_distance --summary s.json");
        JsonNode summary = Json("s.json");
        JsonNode method = summary["columns"][0]["methods"][0];
        Assert.Equal(
            "schema_version version inputs output rows excluded alpha family columns warnings named_warnings options "
                + "threads stage_seconds peak_memory_bytes spilled_bytes",
            Keys(summary)
        );
        Assert.Equal("kind by per_file files families description pooled", Keys(summary["family"]));
        Assert.Equal(
            "name scale reason other_tests tested missing zeros invalid tests lambda pi0 simes_p simes_neglog10_p "
                + "bonferroni_p bonferroni_neglog10_p true_discoveries methods",
            Keys(summary["columns"][0])
        );
        Assert.Equal(
            (
                "name column discoveries p_cutoff neglog10_p_cutoff discoveries_within_groups across",
                "name groups discoveries p_cutoff group_p pi0 row_level"
            ),
            (Keys(method), Keys(method["across"]))
        );
        Assert.Equal(
            (1, 2000, 20),
            ((int)summary["schema_version"], (int)summary["rows"], (int)summary["family"]["families"])
        );
        Assert.StartsWith(
            "phenotype_id tests smallest_p simes_p true_discoveries bh_discoveries bh_p_cutoff bh_group_p "
                + "bh_group_p_bh bh_p_threshold bh_discoveries_within_groups\n",
            Read("out.groups.tsv").Replace('\t', ' ')
        );
        Assert.StartsWith(
            "phenotype_id start_distance tests smallest_p true_discoveries true_proportion\n",
            Read("out.sets.tsv").Replace('\t', ' ')
        );
    }

    [Theory]
    [InlineData("", 2, "Give a command")]
    [InlineData("ajust", 2, "Did you mean 'adjust'?")]
    [InlineData("pairwise in.csv", 2, "--output")]
    [InlineData("adjust in.csv -o", 2, "-o")]
    [InlineData("adjust in.csv -o out.csv --aplha 0.1", 2, "Did you mean '--alpha'")]
    [InlineData("adjust in.csv -o out.csv --alpha 5", 2, "between 0 and 1")]
    [InlineData("adjust in.csv -o out.csv -m homel", 2, "Did you mean 'hommel'")]
    [InlineData("adjust in.csv -o out.csv -p pvlue", 2, "Did you mean 'pvalue'")]
    [InlineData("adjust in.csv -o out.csv -m by", 2, "--prefix")]
    [InlineData("adjust in.csv -o out.csv --memory 20M", 2, "needs at least")]
    [InlineData("adjust in.csv -o out.xlsx", 2, "cannot be written")]
    [InlineData("adjust in.csv -o in.csv", 2, "is also an input")]
    [InlineData("adjust in.csv -o soft.csv", 2, "is also an input")]
    [InlineData("adjust in.csv -o out.csv --hits hard.csv", 2, "is also an input")]
    [InlineData("adjust in.csv -o out.csv --log-file hard.csv", 2, "--log-file")]
    [InlineData("adjust in.csv -o out.csv --hits ./out.csv", 2, "two outputs")]
    [InlineData("adjust in.csv -o out.csv -p id", 3, "in.csv, line 2, column 'id': 'a'")]
    [InlineData("adjust - -o out.csv <&-", 4, "Standard input is closed")]
    [InlineData("adjust in.csv -o - >&-", 4, "Standard output is closed")]
    [InlineData("adjust im.csv -o out.csv", 4, "Did you mean 'in.csv'")]
    [InlineData("adjust in.csv -o nowhere/out.csv", 4, "folder does not exist")]
    [InlineData("adjust in.csv -o out.csv --summary nowhere/s.json", 4, "nowhere/s.json")]
    public void Exit_codes(string arguments, int code, string phrase)
    {
        const string Table = "id,pvalue,pvalue_by\na,0.5,0.5\n";
        Write("in.csv", Table);
        Write("out.csv", "earlier");
        Shell("ln -s in.csv soft.csv; ln in.csv hard.csv");
        Refuses(arguments, code, phrase);
        Assert.Equal((Table, "earlier"), (Read("in.csv"), Read("out.csv")));
    }

    [Fact]
    public void Logs_go_to_standard_error_in_the_form_asked_for()
    {
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", Run("--version").Out);
        Assert.All(Oracle.Basic.Append("westfall-young").Append("fdr_bh").Append("regwq"), name =>
            Assert.Contains(name, Run("methods").Out)
        );
        Assert.Contains("\n  permutation-threshold", Run("methods").Out);
        Assert.All(Run("methods").Out.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.Equal(new Outcome(0, "", ""), Run("adjust $SAMPLES/gwas.parquet -o out.parquet -q --log-file run.log"));
        Assert.Contains("Wrote 5,000 rows", Read("run.log"));
        JsonNode[] events =
        [
            .. Run("adjust $SAMPLES/gwas.parquet -o out.parquet --log-format json")
                .Error.TrimEnd()
                .Split('\n')
                .Select(line => JsonNode.Parse(line)),
        ];
        Assert.Contains(events, logged => (string)logged["Column"] == "p_value_bh" && (int)logged["Discoveries"] > 0);
    }
}
