using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Detection.Rows;

/// <summary>A kind of row that tests the other rows of its gene together, as MAST's hurdle test does.</summary>
/// <param name="Column">The column that names the kinds.</param>
/// <param name="Value">Its value in such rows.</param>
internal sealed record CombinedTest(int Column, string Value)
{
    private const int EnoughGenes = 20;

    /// <summary>Null where the first rows show none.</summary>
    public static CombinedTest? Find(Roles roles, PColumn column) =>
        roles
            .Labels.Categories.Where(category => category.Values.Length is >= 3 and <= 8)
            .Take(4)
            .Select(category =>
                Combining(roles, column, category) is { } value ? new CombinedTest(category.Column, value) : null
            )
            .FirstOrDefault(found => found is not null)
        ?? roles
            .Labels.ColumnsWith(_ => false, "component")
            .Where(index =>
                roles.Labels.Categories.Any(category => category.Column == index && IsOfMast(category.Values))
            )
            .Select(index => new CombinedTest(index, "H"))
            .FirstOrDefault();

    /// <summary>
    /// MAST's continuous, discrete and hurdle tests, which it may also write one kind after the other.
    /// </summary>
    private static bool IsOfMast(string[] values) =>
        values.All(value => value is "C" or "D" or "H" or "S" or "logFC") && values.Any(value => value is "C" or "D");

    /// <summary>
    /// A combined test follows the sum of its parts' chi-squares closely. A part does not follow the sum of the others,
    /// and of tests that merely correlate, none stands out.
    /// </summary>
    private static string? Combining(Roles roles, PColumn column, Category category)
    {
        if (roles.Ids is not [.., var id] || id.Column == category.Column)
            return null;
        using TableSample? sample = TableSample.Try(
            roles.Table,
            [.. column.IndexesIn(roles.Table), id.Column, category.Column]
        );
        if (sample is null)
            return null;
        (string Id, string Kind, double Key)[] rows =
        [
            .. sample
                .Labels(id.Column)
                .Zip(sample.Labels(category.Column), sample.Keys(column))
                .Where(row => double.IsFinite(row.Third)),
        ];
        string[] kinds = [.. rows.Select(row => row.Kind).Distinct()];
        double[][] genes =
        [
            .. from row in rows
            group row by row.Id into gene
            where gene.Count() == kinds.Length && gene.DistinctBy(row => row.Kind).Count() == kinds.Length
            select gene.OrderBy(row => Array.IndexOf(kinds, row.Kind))
                .Select(row => ChiSquare.FromKey(row.Key))
                .ToArray(),
        ];
        if (kinds.Length < 3 || genes.Length < EnoughGenes)
            return null;
        (double Fit, string Kind)[] fits =
        [
            .. kinds
                .Select(
                    (name, kind) =>
                        (
                            RankCorrelation(
                                [.. genes.Select(gene => gene[kind])],
                                [.. genes.Select(gene => gene.Sum() - gene[kind])]
                            ),
                            name
                        )
                )
                .OrderDescending(),
        ];
        return fits[0].Fit >= 0.95 && 1 - fits[1].Fit >= Math.Max(0.05, 4 * (1 - fits[0].Fit)) ? fits[0].Kind : null;
    }

    /// <summary>
    /// Spearman's, with equal values in the order of the rows; 0 where either has few distinct values.
    /// </summary>
    private static double RankCorrelation(double[] first, double[] second)
    {
        static IEnumerable<int> Ranks(double[] values) =>
            values
                .Index()
                .OrderBy(value => value.Item)
                .Index()
                .OrderBy(ranked => ranked.Item.Index)
                .Select(ranked => ranked.Index);
        double count = first.Length;
        return Math.Min(first.Distinct().Count(), second.Distinct().Count()) * 2 < count
            ? 0
            : 1
                - 6
                    * Ranks(first).Zip(Ranks(second), (a, b) => Math.Pow(a - b, 2)).Sum()
                    / (count * (count * count - 1));
    }
}
