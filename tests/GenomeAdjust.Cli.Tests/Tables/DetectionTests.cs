namespace GenomeAdjust.Cli.Tests;

/// <summary>Which column is taken, and on which scale. In each table, the test's p-value is 0.01.</summary>
public class DetectionTests : Sandbox
{
    [Theory]
    [InlineData("p_value neg_log_10_p_value", "0.01 #NA", "p_value", "p")]
    [InlineData("p_value neg_log_10_p_value", "0 2", "neg_log_10_p_value", "neglog10")]
    [InlineData("#CHROM TEST LOG10_P", "1 ADD 2", "LOG10_P", "neglog10")]
    [InlineData("ID NEG_LOG10_P", "a 2", "NEG_LOG10_P", "neglog10")]
    [InlineData("ID LOG10P.Y1 LOG10P.Y1_holm", "a 2 1", "LOG10P.Y1", "neglog10")]
    [InlineData("Name Pval", "a 0.01", "Pval", "p")]
    [InlineData("p.value.NA p.value", "0.5 0.01", "p.value", "p")]
    [InlineData("Pvalue_Burden Pvalue", "0.5 0.01", "Pvalue", "p")]
    [InlineData("P_LINREG P_BOLT_LMM_INF P_BOLT_LMM", "0.5 0.5 1.0E-02", "P_BOLT_LMM", "p")]
    [InlineData("P_LINREG P_BOLT_LMM_INF", "0.5 1.0E-02", "P_BOLT_LMM_INF", "p")]
    [InlineData("rs p_wald", "a 0.01", "p_wald", "p")]
    [InlineData("HetPVal P-value", "0.5 0.01", "P-value", "p")]
    [InlineData("logHetP log(P)", "-1 -2", "log(P)", "log10")]
    [InlineData("#chrom pval mlogp", "1 0 2", "mlogp", "neglog10")]
    [InlineData("neglog10_pval_heterogeneity neglog10_pval_EUR", "1 2", "neglog10_pval_EUR", "neglog10")]
    [InlineData("pval_heterogeneity pval_EUR", "-1 -4.605170185988091", "pval_EUR", "ln")]
    [InlineData("pval_nominal_threshold pval_nominal pval_beta", "0.5 0.01 0.5", "pval_nominal", "p")]
    [InlineData("beta_shape1 pval_nominal pval_beta", "1 0.5 0.01", "pval_beta", "p")]
    [InlineData("variant_id pval_nominal", "a 2", "pval_nominal", "neglog10")]
    [InlineData("pValueExponent pValueMantissa", "-2 1", "pValueMantissa", "mantissa_exponent")]
    [InlineData("FDR p-value", "0.5 0.01", "p-value", "p")]
    [InlineData("adj.P.Val P.Value", "0.5 0.01", "P.Value", "p")]
    [InlineData("p_val_adj p_val", "0.5 0.01", "p_val", "p")]
    [InlineData("pvals_adj PVALS", "0.5 0.01", "PVALS", "p")]
    [InlineData("nom_pval adj_emp_pval adj_beta_pval", "0.5 0.5 0.01", "adj_beta_pval", "p")]
    [InlineData("cohort_1_hwe frequentist_add_pvalue", "0.5 0.01", "frequentist_add_pvalue", "p")]
    [InlineData("fg_pval all_inv_var_meta_p all_inv_var_het_p", "0.5 0.01 0.5", "all_inv_var_meta_p", "p")]
    [InlineData("b p bJ pJ", "1 0.5 1 0.01", "pJ", "p")]
    [InlineData("PC p", "0.5 0.01", "p", "p")]
    [InlineData("p.value p.value_c p.value.NA_c", "0.5 0.01 0.5", "p.value_c", "p")]
    [InlineData("p.low p.high p.twosided FDR", "0.5 0.5 0.01 0.5", "p.twosided", "p")]
    [InlineData("pLI fisherP adj_fisherP p_threshold", "0.5 0.01 0.5 0.5", "fisherP", "p")]
    [InlineData("HGVS.p p_pass score_pvalue", "p.R5X 1 0.01", "score_pvalue", "p")]
    [InlineData("term Pr(>|t|)", "age 0.01", "Pr(>|t|)", "p")]
    [InlineData("term logFC_pval", "age 0.01", "logFC_pval", "p")]
    [InlineData("term meta_neglog10p", "age 2", "meta_neglog10p", "neglog10")]
    [InlineData("p.value p.value_c", "0.01 NA", "p.value", "p")]
    [InlineData("Difference -LOG(P-value)", "0.5 2", "-LOG(P-value)", "neglog10")]
    [InlineData("chr X.10.log10.pvalue.", "1 20", "X.10.log10.pvalue.", "phred")]
    [InlineData("id chr10_log10p", "a 2", "chr10_log10p", "neglog10")]
    [InlineData("P pvalue", "31.5 0.01", "pvalue", "p")]
    public void Takes_the_column_of_each_known_format(string header, string row, string column, string scale)
    {
        Write("in.txt", $"{header}\n{string.Concat(Enumerable.Repeat(row + "\n", 6))}");
        Run("adjust in.txt -o out.txt -m bh --summary s.json");
        var found = Json("s.json")["columns"][0];
        Assert.Equal((column, scale), ((string)found["name"], (string)found["scale"]));
        Relative.Equal(0.01, (double)found["methods"][0]["p_cutoff"]);
    }

    [Theory]
    [InlineData("p_wald p_lrt p_score\n0.1 0.2 0.3\n", 2, "'p_wald', 'p_lrt', 'p_score' could each be")]
    [InlineData("gene padj qval\na 0.1 0.2\n", 2, "Name one with -p")]
    [InlineData("gene\tadjusted p\nHLA A\t0.1\n", 2, "'gene', 'adjusted p'")]
    [InlineData("id p\na 0.1\nb 1.2\n", 3, "in.txt, line 3, column 'p': '1.2' is not between 0 and 1")]
    [InlineData("id -100*log10(pvalue)\na 47\n", 2, "must be converted")]
    [InlineData("id -log2(pvalue)\na 4.7\n", 2, "must be converted")]
    [InlineData("id p\na 0.1\nb NS\n", 3, "--missing NS")]
    [InlineData("id p\na 0.1\nb -1\n", 3, "--missing -1")]
    [InlineData("id p\na inf\n", 3, "line 2, column 'p': 'inf'")]
    [InlineData("id p\na 0.5\nb -0.1\n", 3, "--scale log10")]
    [InlineData("id p\na -3\nb -0.1\n", 3, "--scale")]
    [InlineData("id p\na 0.5\nb -1e-400\n", 3, "is negative")]
    [InlineData("id p\na <0.001\nb 0.5\n", 3, "'<0.001' is a bound")]
    [InlineData("id p\na 0.1\nid p\nb 0.5\n", 3, "repeats the header")]
    [InlineData("foo\tpvalue\tpadj\ng1\t0.9\t0.01\t\ng2\t0.8\t0.04\t\n", 3, "--row-names yes")]
    [InlineData("id neg|p-value neg|fdr pos|p-value\na 0.1 0.2 0.9\n", 2, ": -p 'neg|p-value'  -p 'pos|p-value'\n")]
    [InlineData("id t hwe_p\na 3 0.2\n", 2, "could hold p-values: -p hwe_p")]
    [InlineData("a,0.5\nid,p\nb,0.1\n", 3, "line 1: it looks like a row")]
    [InlineData("id,p\na,0,01\nb,0,00\n", 3, "decimal comma")]
    [InlineData("g\td\tp\na\t\"\t0.01\nb\t\"\t0.02\nd\tx\t0.5\n", 3, "line 2: a quote joins 2 lines")]
    [InlineData("pvalue log(p)\n0.01 -4.60517\n0.5 -0.693147\n", 2, "do not agree")]
    [InlineData("gene\tcall\tscore\nA\tP\t0.1\nB\t1\t0.2\n", 2, "Name one with -p")]
    [InlineData("<0.001\n0.04\n", 3, "is a bound")]
    [InlineData("SNP TEST P\na ALL 0.1\na AFF 0.2\n", 3, "--where TEST=ALL")]
    [InlineData("p,p\n0.1,0.2\n", 2, "could each be")]
    [InlineData("PK\u0003\u0004....[Content_Types].xml", 3, "Save As")]
    [InlineData("", 3, "empty")]
    public void Asks_or_refuses_where_it_cannot_know(string text, int code, string phrase) =>
        Refuses($"adjust {Write("in.txt", text)} -o out.txt", code, phrase);

    [Fact]
    public void Candidates_are_found_among_any_number_of_columns()
    {
        string[] names = [.. Enumerable.Range(0, 400).Select(i => $"count{i}"), "a_pval", "b_pval"];
        Write("in.csv", $"{string.Join(',', names)}\n{string.Join(',', names.Select(_ => "0.5"))}\n");
        Refuses("adjust in.csv -o out.csv", 2, ": -p a_pval  -p b_pval\n");
    }

    [Fact]
    public void Counts_what_it_repairs()
    {
        Write("in.txt", "p\n0\n0\n1.0000000000000002\n7\nx\n");
        string log = Run("adjust in.txt -o out.tsv -m bh --invalid missing").Error;
        Assert.Equal([0, 0, 1, double.NaN, double.NaN], Numbers("out.tsv", "p_bh"));
        Assert.All(["2 zeros", "1 p-value just above 1", "2 invalid values"], phrase => Assert.Contains(phrase, log));
    }

    [Fact]
    public void Covariate_rows_must_be_chosen_or_pooled()
    {
        Refuses("adjust $SAMPLES/gwas.glm.linear -o out.tsv", 3, "'ADD', 'AGE'", "--where TEST=ADD");
        Refuses("adjust $SAMPLES/gwas.glm.linear -o out.tsv --where TEST=add", 3, "no row has TEST=add");
        Run("adjust $SAMPLES/gwas.glm.linear -o add.tsv --where TEST=ADD");
        Run("adjust $SAMPLES/gwas.glm.linear -o all.tsv --where 'TEST=*'");
        double[] p = Numbers("all.tsv", "P");
        Assert.Equal(Oracle.Adjust("bh", p), Numbers("all.tsv", "P_bh"));
        Assert.Equal(
            Oracle.Adjust("bh", [.. p.Select((value, row) => row % 2 == 0 ? value : double.NaN)]),
            Numbers("add.tsv", "P_bh")
        );
    }

    [Fact]
    public void Several_columns_are_families_of_their_own_on_their_own_scales()
    {
        Write("in.csv", "a,b_log10,m,e\n0.01,2,2,-500\n0.04,NA,5,-1\n");
        Assert.EndsWith("0.02,2\n0.04,NA,5,-1,0.04,NA\n", Run("adjust in.csv -o - -m bh -p a -p b_log10").Out);
        Assert.EndsWith(
            "m_p_bh\n0.01,2,2,-500,4e-500\n0.04,NA,5,-1,0.5\n",
            Run("adjust in.csv -o - -m bh -p m --exponent-column e --output-scale p").Out
        );
    }

    [Fact]
    public void Inspect_says_what_would_be_read() =>
        Assert.Matches(
            @"Format: +text, tab-separated\nColumns: +#CHROM, POS.*\n\nid: +ID \(its name\)\n"
                + @"chromosome: #CHROM .*\nposition: +POS .*\n\np column: +P\nScale: +p\n"
                + @"Reason: +the name used by PLINK.*\neffect: +BETA .*\n\nrow.*\n1 +0.46729 +0.46729\n",
            Run("inspect $SAMPLES/gwas.glm.linear").Out
        );
}
