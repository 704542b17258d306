using System.Diagnostics.CodeAnalysis;
using GenomeAdjust.Engine;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Methods.Hommel;
using GenomeAdjust.Methods.LocalFdr;

namespace GenomeAdjust;

/// <summary>A way to adjust p-values for multiple testing.</summary>
public sealed class Method
{
    private const string Familywise = "familywise error rate";
    private const string FalseDiscovery = "false discovery rate";
    private const string AnyDependence = "any dependence";
    private const string PositiveDependence = "independence or positive dependence";
    private readonly Func<MethodSettings, Procedure> create;

    private Method(
        string name,
        string title,
        string controls,
        string assumes,
        string source,
        Func<MethodSettings, Procedure> create
    ) => (Name, Title, Controls, Assumes, Source, this.create) = (name, title, controls, assumes, source, create);

    /// <summary>n p.</summary>
    public static Method Bonferroni { get; } =
        new(
            "bonferroni",
            "Bonferroni",
            Familywise,
            AnyDependence,
            "Dunn 1961",
            settings => OneStep(Inequality.Bonferroni, settings)
        )
        {
            TakesEffectiveTests = true,
            TakesWeights = true,
        };

    /// <summary>1 - (1 - p)^n.</summary>
    public static Method Sidak { get; } =
        new(
            "sidak",
            "Šidák",
            Familywise,
            PositiveDependence,
            "Šidák 1967",
            settings => OneStep(Inequality.Sidak, settings)
        )
        {
            TakesEffectiveTests = true,
        };

    /// <summary>Step-down, (n - i + 1) p.</summary>
    public static Method Holm { get; } =
        new(
            "holm",
            "Holm",
            Familywise,
            AnyDependence,
            "Holm 1979",
            settings =>
                settings.Payload is Weighting ? new WeightedHolm() : new Multiplied<RemainingTests>(Direction.Down)
        )
        {
            TakesWeights = true,
        };

    /// <summary>Step-down, 1 - (1 - p)^(n - i + 1).</summary>
    public static Method HolmSidak { get; } =
        new(
            "holm-sidak",
            "Holm-Šidák",
            Familywise,
            PositiveDependence,
            "Holland and Copenhaver 1987",
            _ => new Multiplied<RemainingTests>(Direction.Down, Inequality.Sidak)
        );

    /// <summary>
    /// Step-down, 1 - (1 - p)^(n / i). It controls the familywise error rate only where every null is true.
    /// </summary>
    public static Method Finner { get; } =
        new(
            "finner",
            "Finner",
            Familywise + " (weak sense only)",
            "independence",
            "Finner 1993",
            _ => new Multiplied<TestsOverRank>(Direction.Down, Inequality.Sidak)
        );

    /// <summary>Step-up, (n - i + 1) p.</summary>
    public static Method Hochberg { get; } =
        new(
            "hochberg",
            "Hochberg",
            Familywise,
            PositiveDependence,
            "Hochberg 1988",
            _ => new Multiplied<RemainingTests>(Direction.Up)
        )
        {
            Aliases = ["simes-hochberg"],
        };

    /// <summary>Step-up, 1 - (1 - p)^(n - i + 1).</summary>
    public static Method HochbergSidak { get; } =
        new(
            "hochberg-sidak",
            "Hochberg-Šidák",
            Familywise + " (approximately)",
            "independence",
            "Wright 1992",
            _ => new Multiplied<RemainingTests>(Direction.Up, Inequality.Sidak)
        );

    /// <summary>Closed testing with Simes' test, in O(n log n).</summary>
    public static Method Hommel { get; } =
        new(
            "hommel",
            "Hommel",
            Familywise,
            PositiveDependence,
            "Hommel 1988",
            settings => new HommelProcedure(GlobalTest.Simes, settings.Alpha)
        );

    /// <summary>Benjamini and Hochberg's step-up, (n / i) p.</summary>
    public static Method BH { get; } =
        new(
            "bh",
            "Benjamini-Hochberg",
            FalseDiscovery,
            PositiveDependence,
            "Benjamini and Hochberg 1995",
            _ => Adaptive.BenjaminiHochberg
        )
        {
            Aliases = ["fdr", "fdr_bh", "simes"],
            TakesWeights = true,
        };

    /// <summary>Benjamini and Yekutieli's step-up, H(n) (n / i) p.</summary>
    public static Method BY { get; } =
        new(
            "by",
            "Benjamini-Yekutieli",
            FalseDiscovery,
            AnyDependence,
            "Benjamini and Yekutieli 2001",
            _ => new Multiplied<HarmonicTestsOverRank>(Direction.Up)
        )
        {
            Aliases = ["fdr_by", "hommel-stepup"],
            TakesWeights = true,
        };

    /// <summary>Hommel's procedure with m H(m) in place of m, which is valid under any dependence.</summary>
    public static Method HommelRobust { get; } =
        new(
            "hommel-robust",
            "robust Hommel",
            Familywise,
            AnyDependence,
            "Hommel 1986",
            settings => new HommelProcedure(GlobalTest.Robust, settings.Alpha)
        );

    /// <summary>Rom's step-up, whose critical values are exact under independence. For small families only.</summary>
    public static Method Rom { get; } =
        new("rom", "Rom", Familywise, "independence", "Rom 1990", _ => new Rom())
        {
            MostTests = RomCriticalValues.MaxTests,
        };

    /// <summary>Storey's q-value: BH times pi0, which is taken as 1 where it cannot be estimated.</summary>
    public static Method QValue { get; } =
        new(
            "qvalue",
            "Storey q-value",
            FalseDiscovery,
            "independence or weak dependence, many tests",
            "Storey and Tibshirani 2003",
            settings => Adaptive.Storey(settings.Pi0)
        )
        {
            Needs = OptionalFacts.Pi0,
        };

    /// <summary>BH twice, the first time to estimate pi0. Valid only for <see cref="AdjustOptions.Alpha"/>.</summary>
    public static Method TwoStageBH { get; } =
        new(
            "tsbh",
            "two-stage Benjamini-Hochberg",
            FalseDiscovery + " (approximately), at the given alpha",
            "independence",
            "Benjamini, Krieger and Yekutieli 2006",
            _ => Adaptive.TwoStage()
        )
        {
            Aliases = ["fdr_tsbh"],
            Needs = OptionalFacts.FirstStage,
        };

    /// <summary>
    /// Benjamini, Krieger and Yekutieli's two stages. Valid only for <see cref="AdjustOptions.Alpha"/>.
    /// </summary>
    public static Method BKY { get; } =
        new(
            "bky",
            "Benjamini-Krieger-Yekutieli",
            FalseDiscovery + ", at the given alpha",
            "independence",
            "Benjamini, Krieger and Yekutieli 2006",
            settings => Adaptive.BenjaminiKriegerYekutieli(settings.Alpha)
        )
        {
            Aliases = ["fdr_tsbky"],
            Needs = OptionalFacts.FirstStage,
        };

    /// <summary>
    /// The local false discovery rate, as R's <c>qvalue::lfdr</c>: the chance that a test with this p-value is a true
    /// null. It is no p-value, and can lie below the one that it comes from.
    /// </summary>
    public static Method LocalFdr { get; } =
        new(
            "lfdr",
            "local FDR",
            "local false discovery rate",
            "independence or weak dependence, many tests",
            "Efron et al. 2001",
            settings => new LocalFdrProcedure(settings.Pi0)
        )
        {
            Needs = OptionalFacts.Pi0,
        };

    /// <summary>Every method that needs nothing but p-values.</summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        Bonferroni,
        Sidak,
        Holm,
        HolmSidak,
        Finner,
        Hochberg,
        HochbergSidak,
        Hommel,
        BH,
        BY,
        HommelRobust,
        Rom,
        QValue,
        TwoStageBH,
        BKY,
        LocalFdr,
    ];

    /// <summary>Names Westfall and Young's procedure in the options, before its permutations have been read.</summary>
    internal static Method Permutation { get; } =
        new(
            "westfall-young",
            "Westfall-Young",
            Familywise,
            "exchangeable samples, subset pivotality",
            "Westfall and Young 1993",
            settings => settings.Permutations ?? throw new InvalidOperationException("No permutations were given.")
        );

    /// <summary>The false discovery rate from permuted runs, before those have been read.</summary>
    internal static Method PermutationFdr { get; } =
        new(
            "permutation-fdr",
            "permutation FDR",
            FalseDiscovery,
            "exchangeable samples, and permuted runs that were cut as the real one was",
            "Storey and Tibshirani 2003",
            settings => settings.PermutedRuns ?? throw new InvalidOperationException("No permuted runs were given.")
        );

    /// <summary>GTEx's rule, as the outputs name it. It decides on raw p-values, and adjusts none.</summary>
    internal static Method PermutationThreshold { get; } =
        new(
            "permutation-threshold",
            "permutation threshold",
            FalseDiscovery,
            "exchangeable samples",
            "Ongen et al. 2016",
            _ => throw new InvalidOperationException("A threshold has no adjusted values.")
        );

    /// <summary>The name on the command line.</summary>
    public string Name { get; }

    /// <summary>The names that other programs use.</summary>
    public IReadOnlyList<string> Aliases { get; private init; } = [];

    internal string Title { get; }
    internal string Controls { get; }
    internal string Assumes { get; }
    internal string Source { get; }
    internal bool TakesWeights { get; private init; }
    internal bool TakesEffectiveTests { get; private init; }
    internal long MostTests { get; private init; } = long.MaxValue;
    internal OptionalFacts Needs { get; private init; }

    /// <summary>The methods that a user can ask for by name.</summary>
    internal static IEnumerable<Method> Choices => [.. All, Permutation, PermutationFdr];

    /// <summary>Westfall and Young's single-step procedure.</summary>
    /// <param name="smallestPerPermutation">The smallest p-value of each permutation.</param>
    public static Method WestfallYoung(ReadOnlySpan<double> smallestPerPermutation) =>
        With(MinP.FromMinima(PinnedInput.ToCompleteKeys(smallestPerPermutation, nameof(smallestPerPermutation))));

    /// <summary>Westfall and Young's step-down procedure, for use on <paramref name="observed"/> alone.</summary>
    /// <param name="observed">The p-values that will be adjusted.</param>
    /// <param name="permuted">For each of them in turn, its p-value in every permutation. It is read once.</param>
    public static Method WestfallYoung(ReadOnlySpan<double> observed, IEnumerable<double[]> permuted)
    {
        ArgumentNullException.ThrowIfNull(permuted);
        double[] keys = PinnedInput.ToKeys(observed, nameof(observed));
        PermutationIntervals? intervals = null;
        int test = 0;
        foreach (double[] row in permuted)
        {
            intervals ??= new PermutationIntervals(row.Length);
            if (test == keys.Length || row.Length != intervals.Permutations)
                throw WrongShape();
            double[] values = PinnedInput.ToKeys(row, nameof(permuted));
            for (int b = 0; b < values.Length; b++)
                intervals.Add(b, values[b], keys[test]);
            test++;
        }
        return test == keys.Length ? With(intervals?.ToProcedure() ?? MinP.FromMinima([])) : throw WrongShape();

        static ArgumentException WrongShape() =>
            new("Each p-value needs a row, and all rows one length.", nameof(permuted));
    }

    /// <summary>Finds a method by its name or an alias, in any letter case and with - or _.</summary>
    /// <exception cref="ArgumentException">No method has that name.</exception>
    public static Method Parse(string name) =>
        TryParse(name, out Method? method)
            ? method
            : throw new ArgumentException($"'{name}' is not one of {string.Join(", ", All)}.", nameof(name));

    /// <summary>As <see cref="Parse"/>, but returns false for an unknown name.</summary>
    public static bool TryParse(string? name, [NotNullWhen(true)] out Method? method) =>
        (method = All.FirstOrDefault(candidate => candidate.IsCalled(name))) is not null;

    /// <summary>Returns <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    internal bool IsCalled(string? name) =>
        Aliases
            .Prepend(Name)
            .Any(known =>
                known.Replace('_', '-').Equals(name?.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)
            );

    internal Procedure Create(MethodSettings settings) => create(settings);

    private static Procedure OneStep(Inequality inequality, MethodSettings settings) =>
        settings.EffectiveTests is null
            ? new Multiplied<AllTests>(Direction.OneStep, inequality)
            : new Effective(inequality);

    private static Method With(MinP procedure) =>
        new(
            Permutation.Name,
            Permutation.Title,
            Permutation.Controls,
            Permutation.Assumes,
            Permutation.Source,
            _ => procedure
        );
}
