using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>The columns that say what a row is, for the table of top hits: its ids, and its groups.</summary>
internal static class LabelColumns
{
    public static int[] Of(JobPlan plan, Table table) =>
        [
            .. plan
                .Roles.For(table)
                .Ids.Select(id => id.Column)
                .Where(index => !plan.PColumns.Any(column => Table.SameName(column.Name, table.Names[index])))
                .Union(plan.Options.By.Select(table.Find).OfType<int>().Intersect(table.PlainColumns)),
        ];
}
