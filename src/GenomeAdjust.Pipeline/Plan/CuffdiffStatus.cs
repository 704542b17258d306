using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>Cuffdiff gives the rows that it did not test a p-value of 1, and says so in their status.</summary>
internal static class CuffdiffStatus
{
    private const string Status = "status";
    private const string Tested = "OK";
    private static readonly string[] Statuses = [Tested, "NOTEST", "LOWDATA", "HIDATA", "FAIL"];

    /// <summary>The filter that such a table implies, unless the user has dealt with its status.</summary>
    public static RowFilter? Filter(Table table, RowFilter[] stated)
    {
        if (
            stated.Any(filter => Table.SameName(filter.Column, Status))
            || table.Find(Status) is not { } status
            || table.Columns[status].Kind != Kind.Text
        )
            return null;
        using var sample = new TableSample(table, status);
        string[] found = sample.Texts(status);
        bool isOfCuffdiff = table.Has("test_id") || table.Has("test_stat") || found.Contains("NOTEST");
        return isOfCuffdiff && found.All(Statuses.Contains) ? new ValueFilter(table.Names[status], [Tested]) : null;
    }

    public static Warning Explanation { get; } =
        new(
            Concern.UntestedRows,
            "Only the rows whose status is OK are tests, as in Cuffdiff. --where 'status=*' takes all."
        );
}
