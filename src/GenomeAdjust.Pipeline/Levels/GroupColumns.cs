using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>In two levels, a table of rows ends in the results of each row's group.</summary>
internal static class GroupColumns
{
    public static LastColumns Of(AdjustedRows rows)
    {
        JobPlan plan = rows.Plan;
        PColumn[] sources = plan.ColumnsWithOwnFamilies;
        IEnumerable<GroupColumn> all =
            from study in new[] { plan.Study }.OfType<Study>()
            from source in sources.Index()
            from method in plan.Deciding
            let groups = study.Results(rows, source.Index, method)
            from column in new[] { groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn }
            select sources.Length == 1 ? column : column with { Name = $"{source.Item.Name}_{column.Name}" };
        GroupColumn[] columns = [.. all.DistinctBy(column => column.Name)];
        double[][] keys = [.. columns.Select(column => column.Keys())];
        return new(
            [.. columns.Select(column => FamilyTable.PValueColumn(column.Name, plan.Options))],
            (group, cells) =>
            {
                for (int c = 0; c < keys.Length; c++)
                    cells[c].Add(group < 0 ? double.NaN : keys[c][group]);
            }
        );
    }
}
