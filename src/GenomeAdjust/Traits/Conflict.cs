using System.Globalization;

namespace GenomeAdjust.Traits;

internal enum Consequence
{
    /// <summary>The job is refused.</summary>
    Refusal,

    /// <summary>The job goes on without the figures that would be false, and says so.</summary>
    Warning,
}

/// <summary>A trait that breaks a premise. In the texts, {0} has the trait and {1} the premise.</summary>
/// <param name="Trait">The trait.</param>
/// <param name="Premise">The premise.</param>
/// <param name="Reason">Why the two cannot meet.</param>
/// <param name="Remedy">What a user of the program can do.</param>
internal sealed record Conflict(Trait Trait, Premise Premise, string Reason, string Remedy = "")
{
    public Consequence Consequence { get; init; }

    /// <summary>For the manual: when the premise is not made.</summary>
    public string? Unless { get; init; }

    /// <summary>All that may not meet. The refusals, the warnings and the manual's table follow from this.</summary>
    public static IReadOnlyList<Conflict> All { get; } =
    [
        new(
            Trait.Reranks,
            Premise.SimesBounds,
            "The bounds of {1} rest on Simes' test without weights.",
            "Leave out {0}."
        ),
        new(
            Trait.Reranks,
            Premise.RawThreshold,
            "With {0} no single threshold on raw p holds within a group, so {1} cannot give one.",
            "Only fixed --weights can be used, and with --combine acat, where the rows give the groups' p-values."
        )
        {
            Unless = "the groups' p-values are combined",
        },
        new(Trait.Reranks, Premise.SoleCovariate, "{1} and {0} both favour some tests by a covariate.", "Keep one."),
        new(
            Trait.LearnsWeights,
            Premise.FixedWeights,
            "{1} has no proven error rate with weights that are learnt from the p-values, as those of {0} are.",
            "Keep one."
        ),
        new(
            Trait.ChoosesByResults,
            Premise.HonestGroupP,
            "{0} chooses the tests by their results, so a group's p-value would be too small.",
            "Leave out --across and --combine."
        ),
        new(
            Trait.ChoosesByResults,
            Premise.SimesBounds,
            "{0} chooses the tests by their results, so the bounds of {1} would not hold.",
            "Give that a run of its own."
        ),
        new(
            Trait.StatesSizes,
            Premise.EveryCovariate,
            "{1} needs the covariate of every test, so it cannot take a stated number of tests."
        ),
        new(Trait.SplitsFamilies, Premise.OneFamily, "{1} describes one family, so it cannot take groups."),
        new(Trait.HasSeveralColumns, Premise.OneColumn, "{1} describes one p column.", "Choose it with -p.")
        {
            Unless = "the group table only gives numbers of tests",
        },
        new(
            Trait.ReplacesP,
            Premise.UnchangedP,
            "The p-values of {1} come from the statistics as they were, so they cannot follow {0}."
        ),
        new(
            Trait.PoolsColumns,
            Premise.SizeOfColumn,
            "Each p column has a lambda of its own, but with {0} a stated size is that of all together.",
            "Give {1} a value."
        )
        {
            Unless = "lambda is given, or no size is stated",
        },
        new(
            Trait.GivesLocalFdr,
            Premise.AdjustedP,
            "A local false discovery rate is no p-value, so {0} can be neither level of {1}."
        ),
        new(Trait.ListsGroupP, Premise.SoleGroupP, "{1} and {0} both give the groups' p-values.", "Keep one."),
        new(
            Trait.LacksLargeP,
            Premise.TrueMedian,
            "The large p-values of {0} seem to be filtered out, so their median would make lambda far too large.",
            "Give {1} a value."
        )
        {
            Unless = "lambda is given",
        },
        new(
            Trait.LacksLargeP,
            Premise.WholeFamily,
            "Lambda, pi0 and the bounds on true discoveries need it, and are left out."
        )
        {
            Consequence = Consequence.Warning,
        },
    ];

    /// <summary>The first conflict among some claims, with their names filled in; or null.</summary>
    public static Conflict? Among(IReadOnlyList<Claim> claims, Consequence consequence = Consequence.Refusal) =>
        (
            from conflict in All
            where conflict.Consequence == consequence
            from doer in claims.Where(claim => claim.Does.HasFlag(conflict.Trait))
            from needer in claims.Where(claim => claim.Assumes.HasFlag(conflict.Premise))
            where needer != doer
            select conflict.Between(doer.Name, needer.Name)
        ).FirstOrDefault();

    /// <summary>Whether none of the claims breaks a premise.</summary>
    public static bool Holds(Premise premise, IEnumerable<Claim> claims) =>
        !All.Any(conflict => conflict.Premise == premise && claims.Any(claim => claim.Does.HasFlag(conflict.Trait)));

    public Conflict Between(string doer, string needer) =>
        this with
        {
            Reason = string.Format(CultureInfo.InvariantCulture, Reason, doer, needer),
            Remedy = string.Format(CultureInfo.InvariantCulture, Remedy, doer, needer),
        };

    public override string ToString() => $"{Reason} {Remedy}".TrimEnd();
}
