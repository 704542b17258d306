namespace GenomeAdjust.Tables.Detection.Rows;

/// <summary>A symmetric matrix in long form: two columns name a pair, and each pair is listed in both orders.</summary>
internal sealed record MirroredPairs(int First, int Second)
{
    private const int MostColumns = 6;
    private const int FewestValues = 3;

    /// <summary>Null unless the first rows have pairs in both orders, and nearly all with one p-value.</summary>
    public static MirroredPairs? Find(Roles roles, PColumn column)
    {
        int[] own = column.IndexesIn(roles.Table);
        int[] labels = [.. roles.Table.PlainColumns.Except(own).Take(MostColumns)];
        using TableSample? sample = TableSample.Try(roles.Table, [.. own, .. labels], TableSample.MostRows);
        if (sample is null)
            return null;
        double[] keys = sample.Keys(column);
        Dictionary<int, string[]> names = labels.ToDictionary(index => index, index => sample.Labels(index).ToArray());
        return (
            from first in labels
            from second in labels
            where first < second && names[first].Intersect(names[second]).Any()
            where AreMirrored(names[first], names[second], keys)
            select new MirroredPairs(first, second)
        ).FirstOrDefault();
    }

    private static bool AreMirrored(string[] firsts, string[] seconds, double[] keys)
    {
        (string First, string Second, double Key)[] rows =
        [
            .. firsts.Zip(seconds, keys).Where(row => row.First != row.Second && !double.IsNaN(row.Third)),
        ];
        HashSet<(string, string)> pairs = [.. rows.Select(row => (row.First, row.Second))];
        HashSet<(string, string, double)> tests = [.. rows];
        var listedTwice = Array.FindAll(rows, row => pairs.Contains((row.Second, row.First)));
        var alike = Array.FindAll(listedTwice, row => tests.Contains((row.Second, row.First, row.Key)));

        // Alleles are listed in both orders too, but each pair of them many times.
        return alike.Length >= 0.98 * listedTwice.Length
            && alike.DistinctBy(row => row.Key).Count() >= FewestValues
            && pairs.Count * 10 >= rows.Length;
    }
}
