using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>Pairs the groups of the permuted runs with the real families, by their names.</summary>
internal static class FamilyMatch
{
    /// <summary>For each group, the real family or -1.</summary>
    public static int[] Of(ScannedRows rows, ScannedRows nulls)
    {
        SavedLabels real = rows.Labels(Labelling.Groups);
        SavedLabels permuted = nulls.Labels(Labelling.Groups);
        rows.Plan.Budget.Reserve(real.Bytes, "the names of the families, for those of --null,");
        using var names = new DistinctValues();
        foreach (ReadOnlyMemory<byte> label in real.All)
            names.Add(label.Span);
        int[] families = [.. permuted.All.Select(label => names.Find(label.Span))];
        bool[] isMatched = new bool[real.Count];
        foreach (int family in families.Where(family => family >= 0))
            isMatched[family] = true;

        if (Array.IndexOf(isMatched, false) is not (>= 0 and var first))
            return families;
        if (families is not [] && !isMatched.Contains(true))
            throw Fault.BadData(
                $"No row of --null is of a real family. Those have {rows.NameOfFamily(0)}, and --null has "
                    + $"{nulls.NameOfFamily(0)}. Names are compared as text."
            );
        rows.Plan.Warnings.Add(
            Concern.NullMismatch,
            $"--null has no row for {Wording.Count(isMatched.Count(matched => !matched), "family", "families")}, such "
                + $"as {rows.NameOfFamily(first)}. If those were not permuted, their results are far too small."
        );
        return families;
    }
}
