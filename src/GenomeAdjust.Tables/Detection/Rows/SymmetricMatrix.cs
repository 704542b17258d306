using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection.Rows;

/// <summary>A matrix of p-values for all pairs of some things, which holds each pair twice.</summary>
/// <param name="Labels">
/// The column that names the thing of each row, where the names are those of the p columns.
/// </param>
/// <param name="Places">For each name, plainly spelled, the place of its p column.</param>
internal sealed record SymmetricMatrix(int? Labels, Dictionary<string, int> Places)
{
    private const int Smallest = 3;
    private const int MostCompared = 100;

    /// <summary>Whether the half above the diagonal has values that the other lacks.</summary>
    public bool KeepsUpper { get; private init; }

    /// <summary>
    /// Null unless the corner that is compared is its own mirror image wherever both halves have values, and not for
    /// being all the same. One half with its diagonal counts too.
    /// </summary>
    public static SymmetricMatrix? Find(Roles roles, PColumn[] columns)
    {
        Table table = roles.Table;
        if (columns.Length < Smallest || table.ExpectedRows > 4L * columns.Length)
            return null;
        PColumn[] corner = [.. columns.Take(MostCompared)];
        int[] tested = [.. corner.Select(column => column.IndexesIn(table)[0])];
        int[] labels = [.. table.PlainColumns.Take(1).Except(tested)];
        using TableSample? sample = TableSample.Try(
            table,
            [.. labels, .. corner.SelectMany(column => column.IndexesIn(table))]
        );
        if (sample is null)
            return null;

        // R may have put an X before a column's name, and changed its punctuation.
        string[] names = [.. columns.Select(column => RoleNames.Plain(column.Name))];
        string[] ofRows = [.. labels.SelectMany(sample.Labels).Select(RoleNames.Plain)];
        HashSet<string> known = [.. ofRows];
        names = Array.ConvertAll(names, name =>
            name is ['x', .. var rest]
            && !known.Contains(name)
            && (known.Contains(rest) || rest is [>= '0' and <= '9', ..])
                ? rest
                : name
        );
        bool isLabelled = names.Distinct().Count() == names.Length && names.Take(corner.Length).All(known.Contains);
        if (!isLabelled && sample.Rows < corner.Length)
            return null;
        int[] rows = [.. corner.Select((_, place) => isLabelled ? Array.IndexOf(ofRows, names[place]) : place)];
        double[][] keys = [.. corner.Select(sample.Keys)];
        (double Lower, double Upper)[] pairs =
        [
            .. from first in Enumerable.Range(0, corner.Length)
            from second in Enumerable.Range(0, first)
            select (keys[second][rows[first]], keys[first][rows[second]]),
        ];
        if (AreFillers(pairs.Select(pair => pair.Lower), pairs.Select(pair => pair.Upper)))
            pairs = Array.ConvertAll(pairs, pair => pair with { Lower = double.NaN });
        else if (AreFillers(pairs.Select(pair => pair.Upper), pairs.Select(pair => pair.Lower)))
            pairs = Array.ConvertAll(pairs, pair => pair with { Upper = double.NaN });
        (double Lower, double Upper)[] both = Array.FindAll(pairs, pair => !double.IsNaN(pair.Lower + pair.Upper));
        bool lacksLower = pairs.Any(pair => double.IsNaN(pair.Lower) && !double.IsNaN(pair.Upper));
        bool lacksUpper = pairs.Any(pair => !double.IsNaN(pair.Lower) && double.IsNaN(pair.Upper));
        bool isMirrored =
            both.All(pair => pair.Lower == pair.Upper || Math.Abs(pair.Lower / pair.Upper - 1) < 1e-9)
            && both.DistinctBy(pair => pair.Lower).Count() >= Smallest;
        bool isTriangle =
            isLabelled
            && both is []
            && lacksLower != lacksUpper
            && keys.Index().Any(column => !double.IsNaN(column.Item[rows[column.Index]]));
        return !isMirrored && !isTriangle ? null
            : !isLabelled || (lacksLower && lacksUpper) ? new(null, [])
            : new(labels[0], names.Index().ToDictionary(name => name.Item, name => name.Index))
            {
                KeepsUpper = lacksLower,
            };
    }

    /// <summary>
    /// Says of a row and the place of a p column whether their cell is a test. All are in a row that no column mirrors.
    /// </summary>
    public Func<int, int, bool> Tests(Cells labels)
    {
        int[] diagonal =
        [
            .. Enumerable
                .Range(0, labels.Count)
                .Select(row => Places.GetValueOrDefault(RoleNames.Plain(CellText.ToString(labels, row)), -1)),
        ];
        return (row, column) => diagonal[row] < 0 || (KeepsUpper ? column > diagonal[row] : column < diagonal[row]);
    }

    /// <summary>A half that was never computed may hold 0 or 1 throughout, where the other has many values.</summary>
    private static bool AreFillers(IEnumerable<double> half, IEnumerable<double> other) =>
        half.Distinct().ToArray() is [Key.Zero or 1] && other.Distinct().Count() >= 2 * Smallest;
}
