using System.Globalization;

namespace GenomeAdjust.Tests;

/// <summary>The tab-separated tables of expected values in <c>Reference/</c>.</summary>
internal static class ReferenceTable
{
    public static List<Dictionary<string, string>> Read(string name)
    {
        string[][] lines =
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Reference", name))
                .Select(line => line.Split('\t')),
        ];
        return [.. lines.Skip(1).Select(fields => lines[0].Zip(fields).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column] == "NA" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture);

    public static double[] Numbers(this IEnumerable<Dictionary<string, string>> rows, string column) =>
        [.. rows.Select(row => row.Number(column))];
}
