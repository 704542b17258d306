using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The full reference for the source of each method.</summary>
internal static class Citations
{
    private const string Jasa = "Journal of the American Statistical Association";

    private static readonly Dictionary<string, string> BySource = new()
    {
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
        ["Dunn 1961"] = $"Dunn OJ (1961). Multiple comparisons among means. {Jasa} 56, 52–64.",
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

    /// <summary>Those of the methods, and then those of the features.</summary>
    public static IEnumerable<string> For(JobOptions options, IEnumerable<ReportNote> notes) =>
        options
            .AllMethods.Select(method => BySource.GetValueOrDefault(method.Source, method.Source))
            .Concat(notes.SelectMany(note => note.Citations, (_, citation) => citation.Reference))
            .Distinct();
}
