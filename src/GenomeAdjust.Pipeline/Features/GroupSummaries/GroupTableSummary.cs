using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.GroupSummaries;

/// <summary>The group summary of a job with a group table: that table, with the results of each group added.</summary>
internal static class GroupTableSummary
{
    public static void Write(AdjustedRows rows, TableOutput output)
    {
        Study study = rows.Plan.Study!;
        GroupResults groups = study.Results(rows, 0, rows.Plan.Deciding.Single());
        GroupColumn[] results = study.OfTable is null
            ? [groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn]
            : [groups.AdjustedColumn, groups.ThresholdColumn];
        Column[] added =
        [
            .. results.Select(result => FamilyTable.PValueColumn(result.Name, rows.Options)),
            Column.Integer("significant"),
        ];
        double[][] keys = [.. results.Select(result => result.Keys())];
        DiscoveryCount[] significant = groups.Significant;

        Table table = study.Table!.Table;
        int[] plain = table.PlainColumns;
        if (!output.Format.RefersToRowsOf(table) && table.NestedNames is [_, ..] nested)
            rows.Plan.Warnings.Add(
                Concern.NestedColumns,
                $"The group summary leaves out the lists, maps or structs in {Wording.List(nested)}."
            );
        TextTypes types = output.Format.IsTyped ? TypesOf(table, rows) : new([]);
        Column[] own = plain
            .Select(index => types.Of(table.Columns[index]) with { Name = study.Table.Names[index] })
            .MakingWayFor(added, "the group summary", rows.Plan.Warnings);
        output.Write(
            [.. own, .. added],
            Rows(table, plain),
            (item, cells) =>
            {
                (Batch batch, int row) = item;
                for (int c = 0; c < own.Length; c++)
                    TextTypes.Copy(batch.Columns[c], row, cells[c], own[c]);
                long group = batch.FirstRow + row;
                for (int c = 0; c < keys.Length; c++)
                    cells[own.Length + c].Add(keys[c][group]);
                cells[^1].AddValue(significant[group].Count);
            }
        );
        table.File.CheckUnchanged();
    }

    private static TextTypes TypesOf(Table table, AdjustedRows rows)
    {
        var types = new TextTypes([]);
        void Observe(Batch read)
        {
            using Batch batch = read;
            batch.Columns.ForEach(types.Observe);
        }
        if (!table.Format.IsTyped)
            table.Read(table.PlainColumns).Run("judge", Observe, rows.Workers);
        return types;
    }

    private static IEnumerable<(Batch Batch, int Row)> Rows(Table table, int[] columns)
    {
        foreach (Batch read in table.Read(columns).OneByOne())
        {
            using Batch batch = read;
            for (int row = 0; row < batch.Rows; row++)
                yield return (batch, row);
        }
    }
}
