namespace GenomeAdjust.Cli.Tests;

/// <summary>Files that real tools wrote, with no options. DuckDB reads their p-values for the oracle.</summary>
public class RealFileTests : Sandbox
{
    [SkippableTheory]
    [InlineData("jaxqtl_cis_qtl_pairs.22.parquet", "pval_nominal", "pval_nominal_bh")]
    [InlineData(
        "opentargets_sumstats_GCST005523_chr18.parquet",
        "pValueMantissa::double * pow(10, pValueExponent)",
        "pow(10, -pValue_neglog10_bh)"
    )]
    [InlineData(
        "opentargets_locus_breaker.snappy.parquet",
        "pValueMantissa::double * pow(10, pValueExponent)",
        "pow(10, -pValue_neglog10_bh)"
    )]
    [InlineData("regenie_firth_Y1.regenie", "pow(10, -LOG10P)", "pow(10, -LOG10P_bh)")]
    [InlineData("gwas_ssf_GCST90293086.h.tsv.gz", "p_value", "p_value_bh")]
    [InlineData("finngen_R9_AB1_ACTINOMYCOSIS.gz", "pow(10, -mlogp)", "pow(10, -mlogp_bh)")]
    [InlineData("eqtl_catalogue_GTEx_V8_adipose.tsv.gz", "pvalue", "pvalue_bh")]
    [InlineData("tensorqtl_xqtl_cis_pairs.tsv.gz", "pvalue", "pvalue_bh")]
    [InlineData("deseq2_r_results.csv", "pvalue", "pvalue_bh")]
    [InlineData("epacts_EAR-LENGTH.epacts.gz", "try_cast(PVALUE as double)", "try_cast(PVALUE_bh as double)")]
    [InlineData("finngen_meta_KIDNEY_TRANSPLANT.tsv.gz", "all_inv_var_meta_p", "all_inv_var_meta_p_bh")]
    [InlineData("eqtl_catalogue_permuted.txt.gz", "p_beta", "p_beta_bh")]
    [InlineData("tensorqtl_xqtl_cis_genes.tsv.gz", "p_beta", "p_beta_bh")]
    [InlineData("enrichr_IFNg_vs_naive.txt", "\"P-value\"", "\"P-value_bh\"")]
    [InlineData("rounded_mlogp_RA.tsv", "p", "p_bh")]
    [InlineData("locuszoom_gwas.tab", "pow(10, -neg_log_pvalue)", "pow(10, -neg_log_pvalue_bh)")]
    [InlineData("spredixcan_BIP.csv", "pvalue", "pvalue_bh")]
    public void Is_adjusted_in_its_own_format_and_as_Parquet(string name, string p, string adjusted)
    {
        string input = Shared($"real/{name}");
        double[] Read(string file, string value) =>
            [
                .. Sql(
                        $"select {value} from "
                            + (
                                file.EndsWith(".parquet", StringComparison.Ordinal)
                                    ? $"'{file}'"
                                    : $"read_csv('{file}'{(file.EndsWith("regenie", StringComparison.Ordinal) ? ", delim = ' '" : "")})"
                            )
                    )
                    .Select(row => row[0] as double? ?? double.NaN),
            ];
        double[] expected = Oracle.Adjust("bh", Read(input, p));
        foreach (string output in new[] { name, "converted.parquet" })
        {
            Run($"adjust {input} -o {output}");
            Relative.Equal(expected, Read(At(output), adjusted), 1e-12, output);
        }
    }

    [SkippableFact]
    public void Peaks_have_their_p_in_the_eighth_column_under_any_file_name()
    {
        File.Copy(Shared("real/macs_peaks.narrowPeak"), At("peaks.bed"));
        Run("adjust peaks.bed -o out.parquet -m bh --output-scale p");
        Relative.Equal(
            Oracle.Adjust("bh", [.. Numbers("out.parquet", "V8").Select(log => Math.Pow(10, -log))]),
            Numbers("out.parquet", "V8_p_bh")
        );
    }

    [SkippableFact]
    public void TopGO_has_two_candidates() =>
        Refuses(
            $"adjust {Shared("real/topgo_IFNg_vs_naive.txt")} -o out.tsv",
            2,
            ": -p p.value_elim  -p p.value_classic\n"
        );

    [SkippableFact]
    public void The_p_of_a_prediction_model_is_no_rival() =>
        Assert.Equal("", WarningsOf(Shared("real/spredixcan_BIP.csv")));

    [SkippableFact]
    public void Powers_of_ten_are_read_as_a_journal_prints_them()
    {
        Run($"adjust {Shared("real/printed_wray2018.txt")} -o out.parquet -m bonferroni --tests 1000");
        Relative.Equal([3.2e-5, 4.6e-12, 4e-9], Numbers("out.parquet", "P_bonferroni")[..3]);
    }

    [SkippableFact]
    public void A_matrix_is_offered_as_a_pattern()
    {
        string input = Shared("real/cellphonedb_pvalues.txt");
        Refuses($"adjust {input}", 2, "-p '*|*' --pool");
        Run($"adjust {input} -p '*|*' --pool -m bh --summary s.json");
        int pairs = File.ReadLines(input).First().Count(letter => letter == '|');
        Assert.Equal(pairs * (File.ReadLines(input).Count() - 1), (int)Json("s.json")["columns"][0]["tests"]);
    }

    [SkippableFact]
    public void Columns_of_one_name_go_by_the_titles_over_them()
    {
        string input = Shared("real/two_row_header_howard2019.xlsx");
        Refuses($"adjust {input}", 2, "-p 'Meta-analysis P-value'");
        Assert.Equal("filtered-rows", WarningsOf($"{input} -p 'Meta-analysis P-value'"));
        Assert.Equal(102, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [SkippableFact]
    public void BH_is_the_padj_of_DESeq2()
    {
        Run($"adjust {Shared("real/deseq2_r_results.csv")} -o out.csv");
        Relative.Equal(Numbers("out.csv", "padj"), Numbers("out.csv", "pvalue_bh"));
    }

    [SkippableFact]
    public void GWAS_VCF_gains_a_FORMAT_field()
    {
        Run($"adjust {Shared("real/gwasvcf_IEU-a-2.vcf.gz")} -o out.vcf -m bh");
        Dictionary<string, string>[] rows =
        [
            .. File.ReadLines(At("out.vcf"))
                .Where(line => line[0] != '#')
                .Select(line => line.Split('\t'))
                .Select(fields => fields[8].Split(':').Zip(fields[9].Split(':')).ToDictionary()),
        ];
        double[] P(string key) =>
            [
                .. rows.Select(row =>
                    Math.Pow(10, -double.Parse(row[key], System.Globalization.CultureInfo.InvariantCulture))
                ),
            ];
        Assert.Equal(92, rows.Length);
        Relative.Equal(Oracle.Adjust("bh", P("LP")), P("LP_bh"));
    }

    [SkippableFact]
    public void A_truncated_file_gives_one_warning_about_pi0()
    {
        Outcome outcome = Run($"adjust {Shared("real/gwas_ssf_GCST90293086.h.tsv.gz")} -o out.tsv -m bh,qvalue");
        Assert.Single(
            outcome.Error.Split('\n'),
            line => line.Contains("pi0 cannot be estimated", StringComparison.Ordinal)
        );
        Assert.Equal(Numbers("out.tsv", "p_value_bh"), Numbers("out.tsv", "p_value_qvalue"));
    }
}
