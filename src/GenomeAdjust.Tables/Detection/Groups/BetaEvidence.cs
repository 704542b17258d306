using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Detection.Groups;

/// <summary>
/// The first rows of a table with a row for each gene. The gene's p-value is its beta distribution at the nominal p of
/// its best variant, and that shows which columns are which.
/// </summary>
internal sealed class BetaEvidence
{
    /// <summary>The misfit that rounding can explain.</summary>
    public const double Closely = 0.003;

    /// <summary>
    /// The misfit where the fit has other degrees of freedom than the nominal p, and the table lacks them.
    /// </summary>
    public const double Roughly = 0.5;

    private const int MostColumns = 48;
    private const int MostRows = 200;
    private const int ComparedRows = 25;
    private const int EnoughRows = 5;
    private readonly Dictionary<int, double[]> numbers = [];
    private readonly Dictionary<(FitColumns, int), double[]> fitted = [];

    public BetaEvidence(Roles roles)
    {
        int[] columns = [.. roles.Numeric.Take(MostColumns)];
        using TableSample? sample = TableSample.Try(roles.Table, columns, MostRows);
        foreach (int column in sample is null ? [] : columns)
            numbers[column] = sample!.Numbers(column);
    }

    private int[] PColumns =>
        field ??= [.. numbers.Keys.Where(column => HoldsP(column) && !All(column, double.IsInteger))];

    public double[] Values(int column) => Array.FindAll(numbers.GetValueOrDefault(column, []), double.IsFinite);

    public bool All(int column, Func<double, bool> holds) => Values(column) is [_, ..] values && values.All(holds);

    public bool HoldsP(int column) => All(column, value => value is >= 0 and <= 1);

    /// <summary>An empirical and a fitted p-value are about equal, and chance changes their order.</summary>
    public bool IsAdjusted(int column, int p) =>
        Values(p).Distinct().Count() >= 2 * EnoughRows
        && OwnAdjusted.RiseWith(numbers[column], numbers[p])
        && Median(Values(column)) / Median(Values(p)) is < 0.9 or > 1.1;

    /// <summary>
    /// How far a column lies from what the fit gives, at the nominal p that suits it best: the median error of its
    /// logarithm, as a share of that. Infinite where no column could be the nominal p.
    /// </summary>
    public double Misfit(FitColumns fit, int p) =>
        PColumns
            .Where(nominal => nominal != p)
            .Select(nominal => Misfit(fit, nominal, p))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    /// <summary>The column that the fit gives closely, or null.</summary>
    public int? GivenBy(FitColumns fit) =>
        PColumns
            .Where(p => Values(p).Distinct().Count() >= EnoughRows)
            .Select(p => (P: (int?)p, Misfit: Misfit(fit, p)))
            .Where(found => found.Misfit <= Closely)
            .OrderBy(found => found.Misfit)
            .FirstOrDefault()
            .P;

    /// <summary>The shapes and the p-value that fit closely, whatever their names; or null.</summary>
    public (FitColumns Fit, int P)? Search()
    {
        // The first shape is near 1, and the second near the number of independent tests.
        bool IsShape(int column, double least, double most) =>
            All(column, value => value > 0)
            && !All(column, double.IsInteger)
            && Median(Values(column)) is var median
            && median >= least
            && median <= most;
        int[] seconds = [.. numbers.Keys.Where(column => IsShape(column, 1, 1e7))];
        (int, int)?[] degrees =
        [
            null,
            .. from nominal in numbers.Keys
            where All(nominal, value => value >= 3 && double.IsInteger(value))
            from ofFit in seconds
            where Median(Values(ofFit)) / Median(Values(nominal)) is > 0.5 and < 1.5
            select ((int, int)?)(nominal, ofFit),
        ];
        return (
            from first in numbers.Keys
            where IsShape(first, 0.5, 2)
            from second in seconds
            from pair in degrees.Take(4)
            let fit = new FitColumns(first, second, pair)
            where fit.Columns.Distinct().Count() == fit.Columns.Length
            let p = GivenBy(fit)
            where p is not null
            orderby Misfit(fit, p.Value)
            select ((FitColumns, int)?)(fit, p.Value)
        ).FirstOrDefault();
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);

    private double Misfit(FitColumns fit, int nominal, int p)
    {
        if (!fit.Columns.Append(p).All(numbers.ContainsKey))
            return double.PositiveInfinity;
        if (!fitted.TryGetValue((fit, nominal), out double[]? logs))
            fitted[(fit, nominal)] = logs = Fitted(fit, nominal);

        // Near 1, all p-values are alike.
        double[] errors =
        [
            .. logs.Zip(numbers[p])
                .Where(row => double.IsFinite(row.First) && row.Second is > 0 and < 0.99)
                .Select(row => Math.Abs(row.First - Math.Log10(row.Second)) / (0.1 - Math.Log10(row.Second))),
        ];
        return errors is [] ? double.PositiveInfinity : Median(errors);
    }

    /// <summary>log10 of each group's p-value, for the first rows that have all that it needs.</summary>
    private double[] Fitted(FitColumns fit, int nominal)
    {
        double[] logs = [.. numbers[nominal].Select(_ => double.NaN)];
        for (int row = 0, done = 0; row < logs.Length && done < ComparedRows; row++)
        {
            var beta = new BetaFit(numbers[fit.Shape1][row], numbers[fit.Shape2][row])
            {
                NominalDegrees = fit.Degrees is { } ofRows ? numbers[ofRows.Nominal][row] : null,
                FittedDegrees = fit.Degrees is { } ofFit ? numbers[ofFit.Fitted][row] : null,
            };
            if (!beta.IsValid || numbers[nominal][row] is not (> 0 and < 1))
                continue;
            logs[row] = Key.ToLog10(beta.GroupP(Key.FromP(numbers[nominal][row])));
            done++;
        }
        return logs;
    }
}
