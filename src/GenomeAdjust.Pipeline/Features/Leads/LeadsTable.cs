using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Leads;

/// <summary>The row of each lead. In two levels, the results of its group follow.</summary>
internal static class LeadsTable
{
    public static void Write(AdjustedRows rows, TableOutput output)
    {
        JobPlan plan = rows.Plan;
        Variant[] leads = LeadStages.Leads(rows);
        Column[] source = plan.PColumns.Length > 1 ? [Column.Text("p_column")] : [];
        LastColumns ofGroups = GroupColumns.Of(rows);
        Grouping? grouping = plan.Study?.Results(rows, 0, plan.Deciding.First()).Grouping;
        void Add(int lead, Span<CellBuilder> cells)
        {
            if (source is not [])
                cells[0].Add(plan.PColumns[leads[lead].Column].Name);
            ofGroups.Add(grouping?.Of(leads[lead].Family) ?? 0, cells[source.Length..]);
        }

        HitColumns.Write(rows, output, LeadStages.Name, new([.. source, .. ofGroups.Columns], Add));
    }
}
