using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Words for the tests that a file holds beside the one that is adjusted.</summary>
internal static class OtherTest
{
    private const int MostListed = 25;

    public static string List(IEnumerable<string> columns)
    {
        // Those that change what a finding means come first, so that a long list does not hide them.
        ColumnName[] names =
        [
            .. columns
                .Select(name => new ColumnName(name))
                .OrderBy(name => name.Kind is TestKind.Ordinary or TestKind.Extreme),
        ];
        return string.Join(", ", names.Take(MostListed).Select(Describe))
            + (names.Length > MostListed ? $" and {names.Length - MostListed} more" : "");
    }

    public static string Describe(ColumnName name) =>
        Wording.Quote(name.Text)
        + name.Kind switch
        {
            TestKind.Conditional => " (conditional)",
            TestKind.Permutation => " (from permutations)",
            TestKind.Quality => name.Has("het hetero heterogeneity") ? " (heterogeneity)" : " (quality control)",
            _ => "",
        };
}
