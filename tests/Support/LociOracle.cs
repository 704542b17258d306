namespace GenomeAdjust.Tests;

/// <summary>The row that leads a locus, and all rows in it.</summary>
internal sealed record Lead(int Row, List<int> Members);

/// <summary>Loci and their bounds as the definitions read, with plain loops.</summary>
internal static class LociOracle
{
    public static List<Lead> Of(
        double[] chromosomes,
        double[] positions,
        double[] p,
        double threshold = 5e-8,
        double distance = 500_000
    )
    {
        List<Lead> leads = [];
        foreach (
            int row in Enumerable
                .Range(0, p.Length)
                .Where(row => p[row] <= threshold)
                .OrderBy(row => (p[row], chromosomes[row], positions[row]))
        )
        {
            Lead near = leads.Find(lead =>
                chromosomes[lead.Row] == chromosomes[row] && Math.Abs(positions[lead.Row] - positions[row]) < distance
            );
            if (near is null)
                leads.Add(new(row, [row]));
            else
                near.Members.Add(row);
        }
        return leads;
    }

    /// <summary>Hommel's j: the largest m whose m largest p-values Simes' test does not reject.</summary>
    public static int LargestUnrejectedSet(IEnumerable<double> family, double alpha = 0.05)
    {
        double[] p = [.. family.Where(value => !double.IsNaN(value)).Order()];
        int m = p.Length;
        while (m > 0 && Enumerable.Range(1, m).Any(k => m * p[p.Length - m + k - 1] / k <= alpha))
            m--;
        return m;
    }

    public static int TrueDiscoveries(double[] subset, int j, double alpha = 0.05) =>
        Enumerable.Range(1, subset.Length).Max(u => 1 - u + subset.Count(p => j * p <= u * alpha));
}
