using System.IO.Enumeration;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Of several known columns in a file, the one whose rank comes first is taken.</summary>
internal enum Rank
{
    /// <summary>
    /// The test that a run was made for, beside the nominal or unconditional one that it improves on.
    /// </summary>
    Refined,

    /// <summary>Preferred to the plain p beside it, which may have underflowed.</summary>
    Logarithm,
    Plain,
    Fallback,
}

/// <summary>A name that programs give their p-value column.</summary>
/// <param name="Names">Compared without letter case and punctuation, unless a * in them stands for any text.</param>
/// <param name="Scale">How they hold p.</param>
/// <param name="Writers">Who writes it.</param>
/// <param name="Rank">Which other names it is preferred to.</param>
internal sealed record KnownColumn(string[] Names, PValueScale Scale, string Writers, Rank Rank = Rank.Plain)
{
    /// <summary>Other scales that go by the same name, and that the values give away.</summary>
    public PValueScale[] OtherScales { get; init; } = [];

    /// <summary>Where there are any, the entry applies only beside one of these columns.</summary>
    public string[] Beside { get; init; } = [];

    /// <summary>Set where the column is a mantissa.</summary>
    public string? Exponent { get; init; }

    /// <summary>What the name alone shows of the scale.</summary>
    public ScaleBasis Basis { get; init; } = ScaleBasis.KnownName;

    /// <summary>Whether its writer puts the p-values of lesser tests beside it, which then need no warning.</summary>
    public bool LeadsOtherTests { get; init; }
}

/// <summary>A column of a table that has a known name.</summary>
internal sealed record Candidate(int Index, KnownColumn Known);

/// <summary>The table of result formats.</summary>
internal static class KnownColumns
{
    private const string PerGene = "a row per gene";
    private static readonly string[] Populations = ["meta", "meta_hq", "AFR", "AMR", "CSA", "EAS", "EUR", "MID"];

    private static readonly KnownColumn[] All =
    [
        new(["pval_beta"], PValueScale.P, $"tensorQTL and FastQTL, {PerGene}", Rank.Refined)
        {
            Beside = ["beta_shape1", "pval_perm"],
        },
        new(["p_beta"], PValueScale.P, $"the eQTL Catalogue, {PerGene}", Rank.Refined)
        {
            Beside = ["beta_shape1", "p_perm", "n_variants"],
        },
        new(["adj_beta_pval"], PValueScale.P, $"QTLtools, {PerGene}", Rank.Refined),
        new(["bpval"], PValueScale.P, $"FastQTL, {PerGene}", Rank.Refined) { Beside = ["ppval"] },
        new(["pC", "pJ", "bC_pval"], PValueScale.P, "GCTA's COJO and mtCOJO", Rank.Refined) { Beside = ["bC", "bJ"] },
        new(["p.value_c", "p.value_cond"], PValueScale.P, "SAIGE for a conditional test", Rank.Refined),
        new(["pValueMantissa"], PValueScale.P, "Open Targets", Rank.Logarithm)
        {
            Beside = ["pValueExponent"],
            Exponent = "pValueExponent",
        },
        new(["LOG10P", "LOG10P.*"], PValueScale.NegativeLog10, "REGENIE and PLINK 2", Rank.Logarithm)
        {
            OtherScales = [PValueScale.Log10],
        },
        new(
            ["neg_log_10_p_value", "NEG_LOG10_P", "neglog10_pval", "minus_log10_p", "mlog10p", "nlog10p"],
            PValueScale.NegativeLog10,
            "GWAS-SSF and PLINK 2",
            Rank.Logarithm
        ),
        new(["-log10(p)", "-log10(p-value)"], PValueScale.NegativeLog10, "MACS and others", Rank.Logarithm),
        new(["-10*log10(pvalue)"], PValueScale.Phred, "MACS 1", Rank.Logarithm),
        new(["-Log *p?value*", "-log(p-value)"], PValueScale.NegativeLog10, "Perseus and IPA", Rank.Logarithm),
        new(["mlogp", "all_inv_var_meta_mlogp"], PValueScale.NegativeLog10, "FinnGen", Rank.Logarithm)
        {
            LeadsOtherTests = true,
        },
        new(["neglog10_pval_*"], PValueScale.NegativeLog10, "Pan-UKBB", Rank.Logarithm),
        new(["log(P)"], PValueScale.Log10, "METAL", Rank.Logarithm),
        new([.. Populations.Select(population => "pval_" + population)], PValueScale.P, "Pan-UKBB")
        {
            OtherScales = [PValueScale.Ln],
        },
        new(["pval_nominal"], PValueScale.P, "tensorQTL, GTEx and jaxQTL")
        {
            OtherScales = [PValueScale.NegativeLog10],
        },
        new(["nom_pval"], PValueScale.P, "QTLtools"),
        new(["all_inv_var_meta_p"], PValueScale.P, "FinnGen's meta-analyses") { LeadsOtherTests = true },
        new(["frequentist_*_pvalue"], PValueScale.P, "SNPTEST"),
        new(["p.twosided"], PValueScale.P, "MAGeCK") { LeadsOtherTests = true },
        new(["P_BOLT_LMM"], PValueScale.P, "BOLT-LMM") { LeadsOtherTests = true },
        new(["p_wald", "p_lrt", "p_score"], PValueScale.P, "GEMMA"),
        new(["P"], PValueScale.P, "PLINK, fastGWA and others"),
        new(
            ["p_value", "pval", "pvals", "p_values"],
            PValueScale.P,
            "GWAS-SSF, SAIGE, METAL, DESeq2, edgeR, limma, Seurat, scanpy and others"
        ),
        new(["pval_beta"], PValueScale.P, "tensorQTL and FastQTL", Rank.Fallback),
        new(["neg_log_pvalue"], PValueScale.NegativeLog10, "LocusZoom", Rank.Fallback) { Basis = ScaleBasis.Format },
        new(["P_BOLT_LMM_INF"], PValueScale.P, "BOLT-LMM", Rank.Fallback) { LeadsOtherTests = true },
    ];

    private static readonly ILookup<string, KnownColumn> ByName = All.SelectMany(
            known => known.Names,
            (known, name) => (Name: Simplify(name), Known: known)
        )
        .ToLookup(entry => entry.Name, entry => entry.Known);

    /// <summary>The entry for one of a table's names, or null.</summary>
    public static KnownColumn? Of(string name, IReadOnlyList<string> names) =>
        Matching(name)
            .FirstOrDefault(known =>
                known.Beside is [] || known.Beside.Any(beside => names.Any(other => Table.SameName(other, beside)))
            );

    /// <summary>The known columns among a table's names, in groups of one rank, the best first.</summary>
    public static List<Candidate[]> Ranked(IReadOnlyList<string> names) =>
        [
            .. names
                .Select((name, index) => Of(name, names) is { } known ? new Candidate(index, known) : null)
                .OfType<Candidate>()
                .GroupBy(candidate => candidate.Known.Rank)
                .OrderBy(rank => rank.Key)
                .Select(rank => rank.ToArray()),
        ];

    private static IEnumerable<KnownColumn> Matching(string name)
    {
        if (name.Length > 100 || !name.AsSpan().ContainsAny('p', 'P'))
            return [];
        if (ByName[Simplify(name)] is var exact && exact.Any() && !name.EndsWith('*'))
            return exact;
        return All.Where(known =>
            known.Names.Any(pattern =>
                IsPattern(pattern) && FileSystemName.MatchesSimpleExpression(pattern, name.Trim())
            ) && new ColumnName(name) is { Role: Role.P, Kind: not TestKind.Quality }
        );
    }

    /// <summary>In a formula, * multiplies.</summary>
    private static bool IsPattern(string name) => name.Contains('*', StringComparison.Ordinal) && !name.EndsWith(')');

    /// <summary>Brackets and a leading minus carry meaning, so they stay.</summary>
    private static string Simplify(string name) =>
        string.Concat(
            name.Trim()
                .Where((c, i) => c is not ('.' or '_' or ' ' or '#' or '\u00a0') && (c != '-' || i == 0))
                .Select(char.ToLowerInvariant)
        );
}
