using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Which of a file's tests a p column belongs to.</summary>
internal enum TestKind
{
    Ordinary,
    Conditional,
    Permutation,

    /// <summary>
    /// Of heterogeneity, Hardy-Weinberg equilibrium, missingness or a model's fit: a check, and no finding.
    /// </summary>
    Quality,

    /// <summary>The best or the worst of the tests that a row sums up.</summary>
    Extreme,
}

/// <summary>
/// A column's name, read as words. <c>all_inv_var_meta_sebeta</c> has the role of a standard error, and its other
/// words name the test that it belongs to.
/// </summary>
internal sealed partial class ColumnName
{
    private const int LongestName = 200;
    private const int LongestPhrase = 3;

    private static readonly string[] Adjusted = Split(
        "adj adjust adjusted fdr lfdr fwer q qval qvals qvalue qvalues bh bonf bonferroni holm sidak hochberg hommel "
            + "benjamini corrected corr reject"
    );

    /// <summary>Beside a p, these make it a limit, a rank or a probability of another kind.</summary>
    private static readonly string[] NoTest = Split("threshold thresh cutoff rank posterior post prior hat");

    /// <summary>These say nothing about which test a column belongs to.</summary>
    private static readonly string[] Fillers = Split(
        "p value values nominal nom raw unadj unadjusted neg minus log log10 10 1 of the"
    );

    /// <param name="text">The name.</param>
    /// <param name="title">What a line above the header says of its group of columns.</param>
    public ColumnName(string text, string title = "")
    {
        Text = text;
        Words = text.Length > LongestName ? [] : WordsOf(text);
        bool hasP = Words.Contains("p");
        bool saysAdjusted = Words.Any(word =>
            Adjusted.Contains(word) && (!IsOnlyAdjustedBesideP(word) || (hasP && !ForCovariate().IsMatch(text)))
        );
        if (saysAdjusted || EndsAsResult(hasP))
            (Role, Test) = (Role.AdjustedP, TestOf(Words.Except(Adjusted)));
        else if (hasP)
            (Role, Test) = (Words.Intersect(NoTest).Any() ? Role.Unknown : Role.P, TestOf(Words));
        else
            (Role, Test) = ByPhrases(Words);
        if (title != "")
            Test = $"{RoleNames.Plain(title)} {Test}".Trim();
    }

    public string Text { get; }

    /// <summary>In lower case. Every spelling of "p-value" is the one word <c>p</c>.</summary>
    public string[] Words { get; }

    public Role Role { get; }

    /// <summary>The words that the role leaves over, or nothing.</summary>
    public string Test { get; }

    public TestKind Kind =>
        Has("het heterogeneity hetero hwe miss missing missingness heidi filter") || IsOfModelFit ? TestKind.Quality
        : Has("perm permutation permuted emp empirical") ? TestKind.Permutation
        : Has("cond conditional joint") || Test is "c" or "j" or "b c" ? TestKind.Conditional
        : Has("best worst min max") ? TestKind.Extreme
        : TestKind.Ordinary;

    /// <summary>Whether it says "p-value" in some spelling, and does not just hold the letter, as clbP does.</summary>
    public bool SpellsOutP =>
        Role == Role.P
        && (TailProbability().IsMatch(Text) || RoleNames.Plain(Text).Contains("pval", StringComparison.Ordinal));

    /// <summary>
    /// Whether the words that make it an adjusted value or a limit could as well name a trait or a covariate.
    /// </summary>
    public bool MayBeTest =>
        Words.Contains("p")
        && !EndsAsResult(hasP: true)
        && !Words.Any(word => word.Length > 2 && Adjusted.Contains(word) && !IsOnlyAdjustedBesideP(word))
        && !Has("threshold thresh cutoff posterior reject");

    public bool IsFoldChange =>
        Role != Role.StandardError
        && Split(RoleNames.FoldChanges).Any(string.Concat(Words).Contains)
        && !Has("se p ci lower upper");

    /// <summary>
    /// Studies that predict expression give the p-value of each gene's model beside that of its test.
    /// </summary>
    private bool IsOfModelFit => Has("modelcv hsq") || (Has("cv pred prediction") && Has("r2 rsq perf performance"));

    /// <summary>Whether a column is named like a p-value, and not like an adjusted one.</summary>
    public static bool IsLikeP(string name) =>
        name.AsSpan().ContainsAny('p', 'P') && new ColumnName(name).Role == Role.P;

    /// <summary>Whether any of the words, which blanks separate, is in the name.</summary>
    public bool Has(string words) => Words.Intersect(Split(words)).Any();

    private static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOnlyAdjustedBesideP(string word) =>
        word is "adj" or "adjust" or "adjusted" or "corrected" or "corr" or "q" or "reject";

    private static string TestOf(IEnumerable<string> words) =>
        string.Join(' ', words.Where(word => !Fillers.Contains(word)));

    private static string[] WordsOf(string text)
    {
        // Some names say too little to be read as words.
        string words = text.Trim() switch
        {
            "pC" => "p c",
            "pJ" => "p j",
            "pval_beta" or "p_beta" or "adj_beta_pval" or "adj_emp_pval" or "bpval" or "ppval" or "EMP1" => "p perm",
            _ => ChangeOfCase().Replace(TailProbability().Replace(text, "p"), " "),
        };
        words = Punctuation().Replace(words.ToLowerInvariant(), " ");
        words = PValue().Replace(words, " p ");
        words = GluedToP().Replace(words, " ${before} p ${after} ");
        words = words.Replace("log rank", "logrank", StringComparison.Ordinal);
        return Split(QValue().Replace(words, "qvalue"));
    }

    /// <summary>The columns that this program adds end in the name of a method.</summary>
    private bool EndsAsResult(bool hasP) =>
        hasP
        && Words.Length > 1
        && (Words[^1] is "gc" or "young" || Method.All.Any(method => method.IsCalled(Words[^1])));

    /// <summary>
    /// The name of a standard error may hold that of its effect, which says nothing more of the test.
    /// </summary>
    private static (Role, string) ByPhrases(string[] words)
    {
        if (LongestPhraseIn(words, role => role == Role.StandardError) is (_, var rest))
            return (
                Role.StandardError,
                TestOf(LongestPhraseIn(rest, role => role is Role.Effect or Role.Ratio)?.Others ?? rest)
            );

        // In chi2_SNP or CHR_SNP, the id only says whose statistic or place it is.
        (Role Role, string[] Others)? last = LongestPhraseIn(words, role => role != Role.Unknown);
        if (last?.Role == Role.Identifier)
            last = LongestPhraseIn(words, role => role is Role.ChiSquare or Role.Chromosome or Role.Position) ?? last;
        return last is var (found, others) ? (found, TestOf(others)) : (Role.Unknown, "");
    }

    private static (Role Role, string[] Others)? LongestPhraseIn(string[] words, Func<Role, bool> isSought)
    {
        for (int length = Math.Min(LongestPhrase, words.Length); length > 0; length--)
        {
            for (int start = words.Length - length; start >= 0; start--)
            {
                if (RoleNames.Of(string.Concat(words[start..(start + length)])) is var role && isSought(role))
                    return (role, [.. words[..start], .. words[(start + length)..]]);
            }
        }
        return null;
    }

    /// <summary>A test that is adjusted for a covariate, as in adjBMI or adjusted_for_age.</summary>
    [GeneratedRegex(@"[Aa]dj(?!PV)[A-Z]{2}|(?i:adj(usted)?[\W_]for[\W_](?!mult))")]
    private static partial Regex ForCovariate();

    /// <summary>As R and Stata write it: Pr(&gt;|t|), Prob &gt; F.</summary>
    [GeneratedRegex(@"\bPr(ob)?\s*\(?\s*[<>].*|\bPr\.\.+(t|z|F|Chisq|Chi)\.*$")]
    private static partial Regex TailProbability();

    /// <summary>The gaps in HetPVal and log2FoldChange, but none in pLI, pH or the units cM and kB.</summary>
    [GeneratedRegex(@"(?<=[a-z0-9])(?<!\bp)(?!(?<=(\b|_)[ck])[MB](\b|_))(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")]
    private static partial Regex ChangeOfCase();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"(\bp |p)val(ues?|s)?|\bpv\b")]
    private static partial Regex PValue();

    [GeneratedRegex(@"\bq val(ues?|s)?\b")]
    private static partial Regex QValue();

    [GeneratedRegex(
        @"\b((neg|minus|m|n)?(?<before>log10|log)|(?<before>adj|raw|min|ln|fdr))p\b|\bp(?<after>adj(ust(ed)?)?|fdr)\b"
    )]
    private static partial Regex GluedToP();
}
