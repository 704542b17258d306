using System.Diagnostics.CodeAnalysis;
using GenomeAdjust.Means;

namespace GenomeAdjust;

/// <summary>A way to adjust the p-values of all pairs in a <see cref="MeanComparison"/>.</summary>
public sealed class PairwiseMethod
{
    private PairwiseMethod(string name, Func<Anova, double[]> adjust, int maxGroups, string description) =>
        (Name, Adjust, MaxGroups, Description) = (name, adjust, maxGroups, description);

    /// <summary>Scheffé 1953: the pair's F divided by g - 1, on g - 1 degrees of freedom.</summary>
    public static PairwiseMethod Scheffe { get; } =
        new(
            "scheffe",
            SingleStep.Scheffe,
            MeanComparison.MaxGroups,
            "One step by the F test; covers every contrast, so it is conservative for pairs"
        );

    /// <summary>Tukey's honestly significant difference; Tukey-Kramer when sizes differ.</summary>
    public static PairwiseMethod Tukey { get; } =
        new(
            "tukey",
            SingleStep.Tukey,
            MeanComparison.MaxGroups,
            "One step by the studentized range (Tukey-Kramer when sizes differ)"
        );

    /// <summary>Ryan, Einot, Gabriel and Welsch's step-down procedure, by F tests.</summary>
    public static PairwiseMethod RegwF { get; } =
        new(
            "regwf",
            Regw.ByF,
            Regw.MaxGroups,
            "Ryan-Einot-Gabriel-Welsch: steps down through runs of ordered means by F tests"
        )
        {
            AllowsUnequalSizes = false,
        };

    /// <summary>Ryan, Einot, Gabriel and Welsch's step-down procedure, by the studentized range.</summary>
    public static PairwiseMethod RegwQ { get; } =
        new(
            "regwq",
            Regw.ByRange,
            Regw.MaxGroups,
            "Ryan-Einot-Gabriel-Welsch: steps down through runs of ordered means by their range"
        )
        {
            AllowsUnequalSizes = false,
        };

    /// <summary>The largest F-test p-value over the partitions of the groups that keep the pair together.</summary>
    public static PairwiseMethod ClosedF { get; } =
        new(
            "closed-f",
            ClosedPairs.ByF,
            ClosedPairs.MaxGroups,
            "Closed testing of every partition of the groups by the F test"
        );

    /// <summary>As <see cref="ClosedF"/>, with Simes' test on the pairs within a partition's blocks.</summary>
    public static PairwiseMethod ClosedSimes { get; } =
        new(
            "closed-simes",
            ClosedPairs.BySimes,
            ClosedPairs.MaxGroups,
            "Closed testing of every partition of the groups by Simes' test"
        );

    /// <summary>
    /// Shaffer's (1986) static procedure: Holm's, using that only some numbers of pairs can be equal at once.
    /// </summary>
    public static PairwiseMethod Shaffer { get; } =
        new(
            "shaffer",
            ShafferStepDown.Adjust,
            ShafferStepDown.MaxGroups,
            "Static form: Holm, each multiplier lowered to the most pairs that can be equal after so many rejections"
        );

    /// <summary>Every method.</summary>
    public static IReadOnlyList<PairwiseMethod> All { get; } =
    [Scheffe, Tukey, RegwF, RegwQ, ClosedF, ClosedSimes, Shaffer];

    /// <summary>The name on the command line, such as <c>closed-f</c>.</summary>
    public string Name { get; }

    /// <summary>What the method does, in one line.</summary>
    public string Description { get; }

    /// <summary>Whether the groups may have different numbers of observations.</summary>
    public bool AllowsUnequalSizes { get; private init; } = true;

    /// <summary>The most groups that the method takes.</summary>
    public int MaxGroups { get; }

    internal Func<Anova, double[]> Adjust { get; }

    /// <summary>The method of this name, in any case and with <c>_</c> or <c>-</c>.</summary>
    /// <exception cref="FormatException">No method has that name. The message lists the names.</exception>
    public static PairwiseMethod Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return TryParse(name, out PairwiseMethod? method)
            ? method
            : throw new FormatException($"Unknown pairwise method '{name}'. Choose from {string.Join(", ", All)}.");
    }

    /// <summary>As <see cref="Parse"/>, but gives false for an unknown name.</summary>
    public static bool TryParse(string? name, [NotNullWhen(true)] out PairwiseMethod? method)
    {
        string? wanted = name?.Trim().Replace('_', '-');
        method = All.FirstOrDefault(known => known.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return method is not null;
    }

    /// <summary>The <see cref="Name"/>.</summary>
    public override string ToString() => Name;
}
