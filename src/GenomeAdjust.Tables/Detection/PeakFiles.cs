using System.Text;
using GenomeAdjust.Tables.Text;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// ENCODE's broadPeak, narrowPeak and gappedPeak, which have no header. They start as BED does, and then hold a signal,
/// -log10 p and -log10 q, with -1 for none.
/// </summary>
internal static class PeakFiles
{
    public const string NoValue = "-1";
    private const int Start = 1;
    private const int End = 2;
    private const int Strand = 5;
    private static readonly string[] Kinds = ["broadPeak", "narrowPeak", "gappedPeak"];

    /// <summary>The index of the p column, or null for another kind of table.</summary>
    public static int? PColumn(Table table)
    {
        if (table.Stored is not TextTable { Layout.Header: null, Columns.Count: 9 or 10 or 15 } text)
            return null;
        int p = text.Columns.Count == 15 ? 13 : 7;
        using var sample = new TableSample(table, Start, End, Strand, p, p + 1);
        bool isBed =
            sample
                .Numbers(Start)
                .Zip(sample.Numbers(End))
                .All(row => double.IsInteger(row.First) && row.First <= row.Second)
            // The sample leaves out "-" and ".", which spell missing values.
            && sample.Texts(Strand).All(strand => strand == "+");
        return isBed && (SaysSo(text) || HoldsPAndQ(sample.Numbers(p), sample.Numbers(p + 1))) ? p : null;
    }

    private static bool SaysSo(TextTable table) =>
        Kinds.Any(kind =>
            Path.GetFileName(table.File.Name).Contains(kind, StringComparison.OrdinalIgnoreCase)
            || Encoding.UTF8.GetString(table.Head).Contains($"type={kind}", StringComparison.Ordinal)
        );

    /// <summary>Other BED files have numbers there too, but hardly two that rise together with q never ahead.</summary>
    private static bool HoldsPAndQ(double[] p, double[] q)
    {
        const int EnoughRows = 8;
        double[] qByP = [.. p.Zip(q).Order().Select(row => row.Second)];
        return p.Distinct().Count() >= EnoughRows
            && !p.All(double.IsInteger)
            && p.Zip(q).All(row => row.Second <= row.First)
            && (q.All(value => value == -1) || (qByP[0] < qByP[^1] && qByP.SequenceEqual(qByP.Order())));
    }
}
