using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>The columns from which a file's own z follows: one that holds it, or an effect and its error.</summary>
/// <param name="Role">That of the first column.</param>
/// <param name="Columns">The statistic or effect, and then any standard error.</param>
internal sealed record TestStatistic(Role Role, int[] Columns)
{
    /// <summary>Those that belong to the test of a p column, by their names.</summary>
    public static TestStatistic[] For(ColumnName p, ColumnName[] names)
    {
        TestStatistic[] own = Of(p.Test, names);

        // An effect with no further words in its name is that of the nominal, unconditional test.
        bool hasOwnError = names.Any(name => name.Role == Role.StandardError && name.Test == p.Test);
        return own is [] && !hasOwnError && p.Kind is not (TestKind.Conditional or TestKind.Permutation)
            ? Of("", names)
            : own;
    }

    /// <summary>Those of any test but a check of quality.</summary>
    public static IEnumerable<TestStatistic> All(ColumnName[] names) =>
        names
            .Where(name =>
                name.Role is Role.StandardError or Role.Z or Role.ChiSquare && name.Kind == TestKind.Ordinary
            )
            .Select(name => name.Test)
            .Distinct()
            .SelectMany(test => Of(test, names));

    public string Describe(Table table) =>
        string.Join(" over ", Columns.Select(index => Wording.Quote(table.Names[index])));

    /// <summary>The size of the z in each row of the statistic's own columns, and 0 where it has none.</summary>
    public double[] Strengths(IReadOnlyList<Cells> cells)
    {
        double[] Numbers(int column) => CellNumbers.ToArray(cells[Array.IndexOf(Columns, column)]);
        return Array.ConvertAll(Z(Numbers), z => double.IsFinite(z) ? Math.Abs(z) : 0);
    }

    /// <summary>A z for each row, given the numbers of any column.</summary>
    public double[] Z(Func<int, double[]> numbers)
    {
        double[] values = numbers(Columns[0]);
        return Role switch
        {
            Role.Effect => [.. values.Zip(numbers(Columns[1]), (effect, error) => effect / error)],
            Role.Ratio => [.. values.Zip(numbers(Columns[1]), (ratio, error) => Math.Log(ratio) / error)],
            Role.ChiSquare => [.. values.Select(Math.Sqrt)],
            _ => values,
        };
    }

    /// <summary>Whether the p-values are about those of a two-sided z test, which also proves their scale.</summary>
    public static bool Gives(double[] z, double[] keys)
    {
        static bool IsNear(double log, double expected) => Math.Abs(log - expected) <= 0.02 + 0.1 * Math.Abs(expected);
        Row[] rows = Usable(z, keys);
        int near = rows.Count(row => IsNear(Key.ToLog10(row.Key), row.Log10PByZ));
        return rows.Length > 0 && near >= 0.8 * rows.Length;
    }

    /// <summary>
    /// Whether the p-values are those of a two-sided z test, raised to a power. Three must show it closely.
    /// </summary>
    public static bool GivesPowers(double[] z, double[] keys, double power)
    {
        Row[] rows = [.. Usable(z, keys).Where(row => Math.Abs(row.Z) > 0.3)];
        int near = rows.Count(row => Math.Abs(Key.ToLog10(row.Key) / power / row.Log10PByZ - 1) <= 0.03);
        return near >= Math.Max(3, 0.8 * rows.Length);
    }

    /// <summary>
    /// Whether larger statistics have smaller p-values, as in a two-sided test or in a one-sided test of either side.
    /// </summary>
    public static bool Orders(double[] z, double[] keys) =>
        Orders(z, keys, Math.Abs) || Orders(z, keys, value => value) || Orders(z, keys, value => -value);

    /// <summary>
    /// Only pairs that clearly differ are compared, and a tenth may be out of order: rounding, unequal degrees of
    /// freedom and Firth's correction all move p a little. An unrelated column has half of its pairs out of order.
    /// </summary>
    public static bool Orders(double[] z, double[] keys, Func<double, double> strength)
    {
        const int MostRows = 400;
        Row[] all = Usable(z, keys);
        IEnumerable<Row> rows = all.Where((_, index) => index % (all.Length / MostRows + 1) == 0);
        Row[] rising = [.. rows.Select(row => row with { Z = strength(row.Z) }).OrderBy(row => row.Z)];
        int pairs = 0;
        int reversed = 0;
        for (int weak = 0; weak < rising.Length; weak++)
        {
            foreach (Row strong in rising.AsSpan(weak + 1))
            {
                if (strong.Z - rising[weak].Z < 0.25 + 0.1 * Math.Abs(strong.Z))
                    continue;
                pairs++;
                reversed += strong.Key > rising[weak].Key ? 1 : 0;
            }
        }
        return reversed * 10 <= pairs;
    }

    private static Row[] Usable(double[] z, double[] keys) =>
        [.. z.Zip(keys, (value, key) => new Row(value, key)).Where(row => double.IsFinite(row.Z + row.Key))];

    private static TestStatistic[] Of(string test, ColumnName[] names)
    {
        IEnumerable<int> With(params Role[] roles) =>
            Enumerable
                .Range(0, names.Length)
                .Where(i => roles.Contains(names[i].Role) && names[i].Test == test)
                .Take(3);
        return
        [
            .. from effect in With(Role.Effect, Role.Ratio)
            from error in With(Role.StandardError).Take(1)
            select new TestStatistic(names[effect].Role, [effect, error]),
            .. With(Role.Z, Role.ChiSquare, Role.Statistic).Select(i => new TestStatistic(names[i].Role, [i])),
        ];
    }

    private readonly record struct Row(double Z, double Key)
    {
        public double Log10PByZ => Numerics.Key.ToLog10(ChiSquare.ZToKey(Z));
    }
}
