using System.Text.Json.Serialization;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>How many p-values a family has, and the largest.</summary>
internal readonly record struct FamilyExtent(string Name, long Count, double Largest);

/// <summary>
/// Finds a file or a group that holds only top hits, beside others that are whole. Among many families, such as genes,
/// some look like that by nature, so those are not judged.
/// </summary>
internal static class FamilyExtents
{
    private const int MostFamilies = 50;

    /// <summary>A smaller one may be a gene whose variants are all linked to one signal.</summary>
    private const int FewestTests = 30;

    private static readonly Finding<FamilyExtent[]> Extents = new(
        new("extents", ExtentJson.Default.FamilyExtentArray),
        [],
        (first, later) => first.Length > MostFamilies ? first : Joined([.. first, .. later])
    );

    public static ScanPart Scan() =>
        Extents.Scan(_ => (batch, before) => before.Length > MostFamilies ? [] : In(batch));

    /// <summary>The name of the first family whose p-values seem filtered, or null.</summary>
    public static string? Filtered(ScannedRows rows) =>
        rows.Found(Extents) is { Length: <= MostFamilies } all
            ? all.FirstOrDefault(SeemsFiltered).Name
            : null;

    private static bool SeemsFiltered(FamilyExtent family) =>
        family.Count >= FewestTests && ColumnTally.AreFiltered(family.Count, family.Largest);

    private static FamilyExtent[] Joined(FamilyExtent[] parts) =>
        [
            .. from part in parts
            group part by part.Name into same
            select new FamilyExtent(same.Key, same.Sum(part => part.Count), same.Max(part => part.Largest)),
        ];

    private static FamilyExtent[] In(BatchScan batch)
    {
        BatchGroups groups = batch.Groups!;
        var found = new (long Count, double Largest)[groups.Labels.Count];
        ReadOnlySpan<double> keys = batch.Keys[0].Span;
        int start = 0;
        foreach ((int end, int label) in groups.Runs.Span)
        {
            if (label >= 0)
                found[label] = (
                    found[label].Count + MissingKeys.CountPresent(keys[start..end]),
                    Math.Max(found[label].Largest, KeyExtent.Of(keys[start..end]).Largest)
                );
            start = end;
        }
        return
        [
            .. found
                .Take(MostFamilies + 1)
                .Select(
                    (family, label) => new FamilyExtent(Label.Show(groups.Labels[label]), family.Count, family.Largest)
                ),
        ];
    }
}

[JsonSerializable(typeof(FamilyExtent[]))]
internal sealed partial class ExtentJson : JsonSerializerContext;
