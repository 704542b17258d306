using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>Reports how many loci there are, and how they were made.</summary>
internal sealed class LociAccount(LocusRule rule) : IReviews, IDescribes
{
    private static readonly Citation Bounds = new(
        "Goeman et al. 2019",
        "Goeman JJ, Meijer RJ, Krebs TJP, Solari A (2019). Simultaneous control of all false discovery proportions "
            + "in large-scale multiple hypothesis testing. Biometrika 106, 841–856."
    );

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        int[] used = rows.Plan.PlaceOf(rows.Plan.Inputs.Files[0], rows.Plan.FirstTable)!.Columns;
        rows.Plan.Log.LogInformation(
            "Found {Loci:l} in {Column:l} at p <= {Threshold:l}, placed by {Places:l}",
            Wording.Count(Count(rows, column), "locus", "loci"),
            Wording.Quote(column.Source.Name),
            $"{rule.Threshold:0.###e0}",
            Wording.List(used.Select(index => rows.Plan.FirstTable.Names[index]))
        );
        return column;
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        foreach ((JsonNode? entry, ColumnSummary column) in json["columns"]!.AsArray().Zip(summary.Columns))
            entry!["loci"] = new JsonObject
            {
                ["count"] = Count(rows, column),
                ["threshold"] = rule.Threshold,
                ["distance"] = rule.Distance,
                ["regions"] = Json.Texts(rule.Regions.Select(region => $"{region.Holder}:{region.Start}-{region.End}")),
            };
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new()
        {
            Figures = [("loci", $"{Count(rows, column):N0}")],
            Passage = Passage.Findings,
            Sentences = () => Sentences(hasBounds: rows.Lacks(column.Index) == Lack.Nothing),
            Citations = [Bounds],
        };

    private static int Count(ScannedRows rows, ColumnSummary column) =>
        FoundLoci.Of(rows)!.All.Count(locus => locus.Lead.Column == column.Index);

    private IEnumerable<string> Sentences(bool hasBounds)
    {
        yield return $"Variants with p ≤ {Numbers.P(rule.Threshold)} were gathered into loci by distance alone: each "
            + $"joined the best lead variant less than {rule.Distance / 1000.0:#,0.###} kb away.";
        foreach (Region region in rule.Regions)
            yield return $"The region {region} was treated as a single locus.";
        if (hasBounds)
            yield return "The true discoveries in each locus were bounded by closed testing with Simes' test "
                + $"({Bounds}).";
    }
}
