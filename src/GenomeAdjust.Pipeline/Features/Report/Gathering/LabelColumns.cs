using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>The columns that say what a row is, for the table of top hits. Earlier names win.</summary>
internal static class LabelColumns
{
    private static readonly string[] Variants =
    [
        "rsid",
        "rsids",
        "rs_id",
        "snp",
        "id",
        "variant_id",
        "variantId",
        "variant",
        "MarkerID",
        "MARKER_ID",
        "MarkerName",
        "rs",
    ];

    private static readonly string[] Features =
    [
        "gene",
        "gene_name",
        "symbol",
        "phenotype_id",
        "molecular_trait_id",
        "gene_id",
        "geneId",
        "target_id",
        "names",
        "nearest_genes",
        "studyId",
    ];

    public static int[] Of(JobPlan plan, Table table)
    {
        int[] First(params string[] names) =>
            [
                .. names
                    .SelectMany(name => table.Columns.Index().Where(column => Table.SameName(column.Item.Name, name)))
                    .Where(column => column.Item.Kind != Kind.Nested)
                    .Select(column => column.Index)
                    .Take(1),
            ];

        int[] names = [.. First(Variants), .. First(Features)];
        if (
            names.Length == 0
            && table.Columns[0].Kind == Kind.Text
            && !plan.PColumns.Any(column => Table.SameName(column.Name, table.Columns[0].Name))
        )
            names = [0];
        int[] groups = [.. plan.Options.By.SelectMany(name => First(name))];
        return [.. names.Union(groups)];
    }
}
