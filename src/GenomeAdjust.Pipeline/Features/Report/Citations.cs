using GenomeAdjust.Pipeline.Features.Filtering;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.Loci;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The full reference for each source that a methods sentence can name.</summary>
internal static class Citations
{
    public const string GenomicControl = "Devlin and Roeder 1999";
    public const string TwoLevels = "Huang et al. 2018";
    public const string Acat = "Liu and Xie 2020";
    public const string Selective = "Benjamini and Bogomolov 2014";
    public const string Filtering = "Bourgon et al. 2010";
    public const string Deseq = "Love et al. 2014";
    public const string Bounds = "Goeman et al. 2019";

    private const string Jasa = "Journal of the American Statistical Association";

    private static readonly Dictionary<string, string> BySource = new()
    {
        [Selective] =
            "Benjamini Y, Bogomolov M (2014). Selective inference on multiple families of hypotheses. "
            + "Journal of the Royal Statistical Society, Series B 76, 297–318.",
        ["Benjamini and Hochberg 1995"] =
            "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: "
            + "a practical and powerful approach to multiple testing. "
            + "Journal of the Royal Statistical Society, Series B 57, 289–300.",
        ["Benjamini and Yekutieli 2001"] =
            "Benjamini Y, Yekutieli D (2001). The control of the false discovery rate "
            + "in multiple testing under dependency. Annals of Statistics 29, 1165–1188.",
        ["Benjamini, Krieger and Yekutieli 2006"] =
            "Benjamini Y, Krieger AM, Yekutieli D (2006). Adaptive linear "
            + "step-up procedures that control the false discovery rate. Biometrika 93, 491–507.",
        [GenomicControl] =
            "Devlin B, Roeder K (1999). Genomic control for association studies. " + "Biometrics 55, 997–1004.",
        ["Dunn 1961"] = $"Dunn OJ (1961). Multiple comparisons among means. {Jasa} 56, 52–64.",
        [Filtering] =
            "Bourgon R, Gentleman R, Huber W (2010). Independent filtering increases detection power for "
            + "high-throughput experiments. Proceedings of the National Academy of Sciences 107, 9546–9551.",
        [Deseq] =
            "Love MI, Huber W, Anders S (2014). Moderated estimation of fold change and dispersion for RNA-seq data "
            + "with DESeq2. Genome Biology 15, 550.",
        [Bounds] =
            "Goeman JJ, Meijer RJ, Krebs TJP, Solari A (2019). Simultaneous control of all false discovery proportions "
            + "in large-scale multiple hypothesis testing. Biometrika 106, 841–856.",
        ["Efron et al. 2001"] =
            "Efron B, Tibshirani R, Storey JD, Tusher V (2001). Empirical Bayes analysis of a microarray "
            + $"experiment. {Jasa} 96, 1151–1160.",
        ["Finner 1993"] =
            "Finner H (1993). On a monotonicity problem in step-down multiple test procedures. "
            + $"{Jasa} 88, 920–923.",
        ["Hochberg 1988"] =
            "Hochberg Y (1988). A sharper Bonferroni procedure for multiple tests of significance. "
            + "Biometrika 75, 800–802.",
        ["Holland and Copenhaver 1987"] =
            "Holland BS, Copenhaver MD (1987). An improved sequentially rejective "
            + "Bonferroni test procedure. Biometrics 43, 417–423.",
        ["Holm 1979"] =
            "Holm S (1979). A simple sequentially rejective multiple test procedure. "
            + "Scandinavian Journal of Statistics 6, 65–70.",
        ["Hommel 1986"] =
            "Hommel G (1986). Multiple test procedures for arbitrary dependence structures. " + "Metrika 33, 321–336.",
        ["Hommel 1988"] =
            "Hommel G (1988). A stagewise rejective multiple test procedure based on a modified "
            + "Bonferroni test. Biometrika 75, 383–386.",
        [TwoLevels] =
            "Huang QQ, Ritchie SC, Brozynska M, Inouye M (2018). Power, false discovery rate and Winner's Curse in "
            + "eQTL studies. Nucleic Acids Research 46, e133.",
        [Acat] =
            "Liu Y, Xie J (2020). Cauchy combination test: a powerful test with analytic p-value calculation under "
            + $"arbitrary dependency structures. {Jasa} 115, 393–402.",
        ["Ongen et al. 2016"] =
            "Ongen H, Buil A, Brown AA, Dermitzakis ET, Delaneau O (2016). Fast and efficient QTL mapper for "
            + "thousands of molecular phenotypes. Bioinformatics 32, 1479–1485.",
        ["Rom 1990"] =
            "Rom DM (1990). A sequentially rejective test procedure based on a modified Bonferroni "
            + "inequality. Biometrika 77, 663–665.",
        ["Šidák 1967"] =
            "Šidák Z (1967). Rectangular confidence regions for the means of multivariate normal "
            + $"distributions. {Jasa} 62, 626–633.",
        ["Storey and Tibshirani 2003"] =
            "Storey JD, Tibshirani R (2003). Statistical significance for genomewide "
            + "studies. Proceedings of the National Academy of Sciences 100, 9440–9445.",
        ["Westfall and Young 1993"] =
            "Westfall PH, Young SS (1993). Resampling-Based Multiple Testing: Examples and "
            + "Methods for p-Value Adjustment. Wiley, New York.",
        ["Wright 1992"] = "Wright SP (1992). Adjusted p-values for simultaneous inference. Biometrics 48, 1005–1013.",
    };

    public static IEnumerable<string> For(JobOptions options) =>
        options
            .AllMethods.Select(method => (string?)method.Source)
            .Append(options.Find<GenomicControlFeature>() is null ? null : GenomicControl)
            .Append(options.Find<AcatFeature>() is null ? null : Acat)
            .Append(
                options.Find<TwoLevelFeature>() is { Thresholds: null } study
                    ? study.IsSelective
                        ? Selective
                        : TwoLevels
                    : null
            )
            .Concat(options.Find<FilterFeature>() is null ? [] : [Filtering, Deseq])
            .Append(options.Find<LociFeature>() is null ? null : Bounds)
            .OfType<string>()
            .Select(source => BySource.GetValueOrDefault(source, source))
            .Distinct();
}
