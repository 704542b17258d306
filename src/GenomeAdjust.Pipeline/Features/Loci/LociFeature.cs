using System.Text.Json.Nodes;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Features.Weights;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>A table with a row for each locus: that of its lead variant, and what has joined it.</summary>
internal sealed class LociFeature(string path, double? stated, long distance) : Feature
{
    private const string Name = "loci";
    private readonly double threshold = stated ?? Clumping.GenomeWide;

    private static readonly Option PathOption = Option.Value(
        Topic.Gwas,
        "--loci",
        "FILE",
        "Gather the variants that reach --locus-threshold into loci by distance, and write the lead of each."
    );
    private static readonly Option ThresholdOption = Option.Value(
        Topic.Gwas,
        "--locus-threshold",
        "P",
        "The largest p-value in a locus, whatever the method finds. [default: 5e-8]"
    );
    private static readonly Option DistanceOption = Option.Value(
        Topic.Gwas,
        "--locus-distance",
        "BP",
        "A variant joins a better lead that is less than this away. [default: 500000]"
    );

    public static FeatureKind Kind { get; } =
        new([PathOption, ThresholdOption, DistanceOption], (given, _) => Read(given));

    public double Threshold => threshold;

    public long Distance => distance;

    public override IEnumerable<SideOutput> Outputs => [new SideTable(path, Write)];

    public override Need Needs => Need.Rows | Need.FamilyOutcomes | Need.WholeFamily | HitColumns.Needs(path);

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        [
            Stage.ByShard<AdjustedRows>("loci-list", (rows, shard) =>
                new LocusSearch(rows, threshold, distance).List(shard)
            ),
            Stage.Once<AdjustedRows>("loci-clump", rows => new LocusSearch(rows, threshold, distance).Clump()),
            Stage.ByShard<AdjustedRows>("loci-leads", FetchLeads),
        ];

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (options.Find<WeightsFeature>() is not null)
            yield return "The bounds of --loci rest on Simes' test without weights. Leave out --weights.";
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        [new PlacesInScan(plan, threshold), new LikelyHits(Name, threshold)];

    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows)
    {
        Clump[] loci = Array.FindAll(LocusSearch.All(rows), locus => locus.Lead.Column == column.Index);
        int[] used = rows.Plan.PlaceOf(rows.Plan.Inputs.Files[0], rows.Plan.FirstTable)!.Columns;
        rows.Plan.Log.LogInformation(
            "Found {Loci:l} in {Column:l} at p <= {Threshold:l}, placed by {Places:l}",
            Wording.Count(loci.Length, "locus", "loci"),
            Wording.Quote(column.Source.Name),
            $"{threshold:0.###e0}",
            Wording.List(used.Select(index => rows.Plan.FirstTable.Names[index]))
        );
        if (Disagreement(rows, column) is { } problem)
            rows.Plan.Warnings.Add(Concern.LociDisagree, $"{Wording.Quote(column.Source.Name)} has {problem}");
        return column with { Loci = loci.Length };
    }

    public override void AddToSummary(JsonObject json, JobSummary summary)
    {
        foreach ((JsonNode? entry, ColumnSummary column) in json["columns"]!.AsArray().Zip(summary.Columns))
            entry!["loci"] = new JsonObject
            {
                ["count"] = column.Loci,
                ["threshold"] = threshold,
                ["distance"] = distance,
            };
    }

    private static LociFeature? Read(Arguments given) =>
        given.Text(PathOption) is { } path
            ? new(
                path,
                given.Number(ThresholdOption, p => p is >= 1e-300 and <= 1, "a p-value from 1e-300 to 1, such as 5e-8"),
                given.Whole(DistanceOption, 1, 1L << 40) ?? Clumping.UsualDistance
            )
        : given.Has(ThresholdOption) || given.Has(DistanceOption)
            ? throw Fault.Usage("--locus-threshold and --locus-distance describe the table of --loci. Give that too.")
        : null;

    /// <summary>The threshold does not follow the methods, so a reader could take the loci for their result.</summary>
    private string? Disagreement(AdjustedRows rows, ColumnSummary column)
    {
        // In a pool, a locus has the tests of every column, whichever leads it.
        Clump[] loci = Array.FindAll(LocusSearch.All(rows), locus =>
            rows.ColumnsOfFamily(column.Index).Contains(locus.Lead.Column)
        );
        double cutoff = column
            .Results.Where(method => method.Discoveries > 0)
            .Select(method => method.Cutoff)
            .DefaultIfEmpty(double.NaN)
            .Max();
        int weak = loci.Count(locus => locus.Lead.Column == column.Index && !(locus.Lead.Key <= cutoff));
        string rule = $"Loci are made of the tests with p <= {threshold:0.###e0}, which --locus-threshold sets.";
        return loci is [] && !double.IsNaN(cutoff) ? $"discoveries, but no loci. {rule}"
            : weak > 0 ? $"{Wording.Count(weak, "locus", "loci")} whose lead is no discovery. {rule}"
            : stated is null && cutoff > threshold
                ? $"discoveries up to p = {cutoff:0.###e0}, and not all are in a locus. {rule}"
            : null;
    }

    /// <summary>A lead is ranked by the place of its locus among all.</summary>
    private static void FetchLeads(AdjustedRows rows, Shard shard)
    {
        HitRecord[] leads =
        [
            .. from locus in LocusSearch.All(rows).Index()
            where locus.Item.Lead.Shard == shard.Index
            orderby locus.Item.Lead.Row
            select new HitRecord(locus.Index, locus.Item.Lead.Row, locus.Index, default),
        ];
        double[] places = [.. leads.Select(lead => (double)lead.Row)];
        int Before(long row) => SortedKeys.CountBelow(places, row);
        new RowFetch(rows, shard, Name).Run(batch =>
            [.. leads[Before(batch.FirstRow)..Before(batch.FirstRow + batch.Rows)]]
        );
    }

    private static void Write(AdjustedRows rows, TableOutput output)
    {
        Clump[] loci = LocusSearch.All(rows);
        OrderedDictionary<string, Func<Clump, double>> counts = new()
        {
            ["locus_start"] = locus => locus.Start,
            ["locus_end"] = locus => locus.End,
            ["locus_variants"] = locus => locus.Variants,
            ["locus_true_discoveries"] = locus => rows.IfSound(locus.Lead.Column, locus.TrueDiscoveries),
        };
        if (rows.RobustMethod is not null)
            counts["locus_true_discoveries_robust"] = locus =>
                rows.IfSound(locus.Lead.Column, locus.TrueDiscoveriesRobust);
        Column[] source = rows.Plan.PColumns.Length > 1 ? [Column.Text("p_column")] : [];

        void Add(int locus, Span<CellBuilder> cells)
        {
            if (source is not [])
                cells[0].Add(rows.Plan.PColumns[loci[locus].Lead.Column].Name);
            for (int c = 0; c < counts.Count; c++)
            {
                if (counts.GetAt(c).Value(loci[locus]) is var count && double.IsNaN(count))
                    cells[source.Length + c].AddNull();
                else
                    cells[source.Length + c].AddValue((long)count);
            }
        }

        HitColumns.Write(rows, output, Name, new([.. source, .. counts.Keys.Select(Column.Integer)], Add));
    }
}
