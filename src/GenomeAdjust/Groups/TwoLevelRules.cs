using GenomeAdjust.Traits;

namespace GenomeAdjust.Groups;

/// <summary>Refuses the library calls in two levels that have no sound meaning.</summary>
internal static class TwoLevelRules
{
    /// <summary>As many as the design lists, or else up to the largest number of a row.</summary>
    public static int CountGroups(int[] groups, TwoLevelDesign design) =>
        Math.Max(design.GroupP.Length, design.EffectiveTests.Length) is > 0 and var listed
            ? listed
            : checked(groups.DefaultIfEmpty(-1).Max() + 1);

    public static void Check(
        ReadOnlySpan<double> p,
        int[] groups,
        int count,
        TwoLevelDesign design,
        AdjustOptions options
    )
    {
        OptionRules.CheckSettings(p, [design.Within], options);
        if (Fault(p.Length, groups, count, design, options) is { } fault)
            throw new ArgumentException(fault, nameof(design));
    }

    public static void CheckSizes(long[] counts, TwoLevelDesign design, AdjustOptions options)
    {
        long largest = counts.Max();
        if (options.Tests < largest)
            throw new ArgumentException(
                $"Tests is {options.Tests}, but a group has {largest} p-values.",
                nameof(options)
            );
        if (OptionRules.SizeFault(design.Within, options.Tests ?? largest) is { } fault)
            throw new ArgumentException(fault, nameof(design));
    }

    /// <summary>For the number of groups that have a p-value.</summary>
    public static void CheckGroups(long present, TwoLevelDesign design)
    {
        if (OptionRules.SizeFault(design.Across, Math.Max(design.Groups ?? 0, present)) is { } fault)
            throw new ArgumentException(fault);
        if (design.Groups < present)
            throw new ArgumentException($"Groups is {design.Groups}, but {present} have a p-value.");
    }

    private static Claim[] Claims(TwoLevelDesign design, AdjustOptions options) =>
        [
            new("a design in two levels", Assumes: Premise.AdjustedP),
            design.Acat
                ? new(nameof(design.Acat), Assumes: Premise.SoleGroupP)
                : new($"a design without {nameof(design.Acat)}", Assumes: Premise.RawThreshold),
            new(nameof(design.GroupP), design.GroupP.IsEmpty ? Trait.None : Trait.ListsGroupP),
            new(nameof(options.Weights), options.Weights.IsEmpty ? Trait.None : Trait.Reranks),
            new(
                Method.LocalFdr.Name,
                design.Within == Method.LocalFdr || design.Across == Method.LocalFdr ? Trait.GivesLocalFdr : Trait.None
            ),
        ];

    private static string? Fault(int rows, int[] groups, int count, TwoLevelDesign design, AdjustOptions options)
    {
        if (groups.Length != rows)
            return $"There are {groups.Length} group numbers for {rows} p-values.";
        if (Array.FindIndex(groups, group => group < 0 || group >= count) is >= 0 and var row)
            return $"Row {row} has the group {groups[row]}, and the groups are 0 to {count - 1}.";
        if (
            new[] { design.GroupP.Length, design.Fits.Length, design.EffectiveTests.Length }.Any(length =>
                length != 0 && length != count
            )
        )
            return "GroupP, Fits and EffectiveTests must have one entry for each group, or none.";
        if (design.Within.Name == Method.Permutation.Name || design.Across.Name == Method.Permutation.Name)
            return "Westfall and Young's permutations describe one family.";
        if (Conflict.Among(Claims(design, options)) is { } conflict)
            return conflict.Reason;
        if (design is { Fits.IsEmpty: false } and ({ GroupP.IsEmpty: true } or { Selective: true }))
            return "Fits need GroupP, and decide the rows in place of Selective.";
        for (int group = 0; group < design.Fits.Length; group++)
        {
            if (!design.Fits.Span[group].IsValid && !double.IsNaN(design.GroupP.Span[group]))
                return $"The fit of group {group} needs shapes, and both or no degrees of freedom, from 1e-6 to 1e10.";
        }
        if (design.EffectiveTests.IsEmpty)
            return null;
        return options.EffectiveTests is not null ? "EffectiveTests is given twice."
            : !design.EffectiveTests.ToArray().All(OptionRules.IsEffectiveTests)
                ? "EffectiveTests must be from 1 to 2^53."
            : OptionRules.EffectiveFault(design.Within);
    }
}
