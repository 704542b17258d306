using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Placing;
using static GenomeAdjust.Pipeline.Drawing.Html;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The table of the top hits, or of the best loci where the rows are variants.</summary>
internal static class HitTable
{
    public static Html Draw(ColumnView view)
    {
        TopHit[] hits = view.Data.Hits;
        Clump[] loci = hits.Any(hit => hit.Locus is not null) ? FoundLoci.Of(view.Rows)!.All : [];
        OrderedDictionary<string, Func<TopHit, Html>> names = [];
        if (view.Job.Plan.Inputs.Files.Count > 1)
            names["file"] = hit => Clip(view.Rows.Shards[hit.Shard].Inputs[hit.Input].RelativePath);
        names["row"] = hit => $"{view.Rows.RowsOfEarlierParts(view.Rows.Shards[hit.Shard]) + hit.Row + 1:N0}";
        foreach (HitLabel label in hits.SelectMany(hit => hit.Labels ?? []))
            names[label.Column] = hit => Clip(hit.Label(label.Column));

        Html[] Row(TopHit hit) =>
            [
                .. names.Values.Select(name => name(hit)),
                Bold(hit.Key, hit.IsBelowThreshold),
                .. hit.Adjusted.Zip(hit.Rejected, Bold),
                .. hit.Locus is { } place ? Describe(loci[place], view.HasBounds) : [],
            ];

        string[] ofLoci = loci is [] ? [] : ["locus", "variants", "true, at least"];
        return Join(
            Tag("h3", view.HasLoci ? "Top loci" : "Top hits"),
            Table(
                "hits",
                [.. names.Keys, view.P, .. view.Summary.Methods.Select(method => method.Method.Title), .. ofLoci],
                hits.Select(Row)
            ),
            Tag("p class='note'", $"{Choice(view, loci is not [])} {Emphasis(view)}")
        );
    }

    private static Html Bold(double key, bool isSignificant) =>
        isSignificant ? Tag("b", Numbers.P(key)) : Numbers.P(key);

    private static Html[] Describe(Clump locus, bool hasBound) =>
        [
            $"{locus.Start:N0}–{locus.End:N0}",
            $"{locus.Variants:N0}",
            hasBound ? $"{locus.TrueDiscoveries:N0}" : Numbers.Fixed(double.NaN, 0),
        ];

    private static string Choice(ColumnView view, bool areOfLoci) =>
        areOfLoci
            ? "The best leads of --loci, with the bound on each locus's true discoveries at "
                + $"{(1 - view.Options.Alpha) * 100:G4}% confidence."
        : view.HasLoci
            ? $"The smallest p-values that are at least {Clumping.UsualDistance / 1000} kb apart, significant or not."
        : "The smallest p-values.";

    private static string Emphasis(ColumnView view) =>
        view.Summary.ByThreshold is not null ? "Bold ones are below the threshold of a family that passes."
        : view.Across is null ? $"Bold adjusted values are at most α = {view.Options.Alpha}."
        : "Bold adjusted values are significant at both levels.";
}
