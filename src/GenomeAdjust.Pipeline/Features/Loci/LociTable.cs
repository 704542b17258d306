using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>The row of each lead, with the extent of its locus and the bound on its true discoveries.</summary>
internal static class LociTable
{
    public static void Write(AdjustedRows rows, TableOutput output)
    {
        Clump[] loci = FoundLoci.Of(rows)!.All;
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

        Column[] added = [.. source, .. counts.Keys.Select(Column.Integer)];
        HitColumns.Write(rows, output, LocusStages.Name, new(added, Add));
    }
}
