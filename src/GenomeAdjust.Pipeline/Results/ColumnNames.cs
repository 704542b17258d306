using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

internal static class ColumnNames
{
    /// <summary>
    /// Renames the columns of an input that have the name of a result, so that no script takes an earlier run's
    /// thresholds for this one's.
    /// </summary>
    public static Column[] MakingWayFor(
        this IEnumerable<Column> own,
        IReadOnlyList<Column> results,
        string table,
        Warnings warnings
    ) =>
        [
            .. own.Select(column =>
            {
                if (!results.Any(result => result.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase)))
                    return column;
                warnings.Add(
                    Concern.RenamedColumns,
                    $"In {table}, {Wording.Quote(column.Name)} is this run's. The input's column of that name is "
                        + $"{Wording.Quote($"{column.Name}_input")}."
                );
                return column with { Name = $"{column.Name}_input" };
            }),
        ];
}
