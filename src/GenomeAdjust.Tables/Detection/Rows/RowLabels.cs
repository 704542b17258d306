using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection.Rows;

/// <summary>A column of words, which may tell kinds of rows apart.</summary>
/// <param name="Column">Its index.</param>
/// <param name="Values">The first distinct ones.</param>
internal sealed record Category(int Column, string[] Values);

/// <summary>The columns that sort a table's first rows into kinds, such as the terms of a model.</summary>
internal sealed class RowLabels(Roles roles)
{
    private const int MostColumns = 24;
    private const int MostValues = 60;

    /// <summary>Words in the names of such columns.</summary>
    private const string Kinds =
        "term terms coef coefficient variable predictor parameter param covariate factor effect contrast component "
        + "test model group mask annotation method study cohort status";

    private readonly Table table = roles.Table;

    public Category[] Categories => field ??= Find();

    /// <summary>The text columns that have one of some values in the first rows, or else one of some names.</summary>
    public IEnumerable<int> ColumnsWith(Func<string, bool> isMark, params string[] names) =>
        Categories
            .Where(category => category.Values.Any(isMark))
            .Select(category => category.Column)
            .Union(
                names.SelectMany(name =>
                    Texts.Where(index => Table.SameName(table.Names[index], name)).ToArray() is [_] only ? only : []
                )
            );

    private IEnumerable<int> Texts => table.PlainColumns.Where(index => table.Columns[index].Kind == Kind.Text);

    /// <summary>
    /// Whether the labels and whole numbers of the first rows nearly tell them apart. Only then is it a fault that two
    /// rows are the same: a list of rounded p-values has many such by chance.
    /// </summary>
    public bool TellRowsApart()
    {
        int[] columns = [.. table.PlainColumns.Where(index => table.Names[index] != "").Take(MostColumns)];
        using TableSample? sample = TableSample.Try(table, columns);
        if (sample is null)
            return false;
        bool HasWords(int column) => sample.Texts(column).Any(text => NumberText.ParseLeniently(text) is null);
        int[] labels =
        [
            .. columns.Where(column =>
                roles.Names[column].Role is not (Role.P or Role.AdjustedP)
                && sample.Values(column).All(double.IsInteger)
            ),
        ];
        int Distinct(int[] some) =>
            some.Select(sample.Labels)
                .Aggregate((rows, next) => rows.Zip(next, (a, b) => $"{a}\t{b}"))
                .Distinct()
                .Count();
        return (labels.Any(HasWords) || (labels is not [] && roles.Place() is not null))
            && Distinct(labels) >= Math.Max(0.9 * Distinct(columns), 0.1 * sample.Rows);
    }

    /// <summary>
    /// A further column of a Parquet file costs a read of its own, so there the name must suggest it.
    /// </summary>
    private Category[] Find()
    {
        bool IsWorthALook(int index) =>
            (roles.Names[index].Has(Kinds) && !roles.Names[index].Has("allele"))
            || (roles.Names[index].Role == Role.Unknown && (table.IsReadByLines || !table.File.IsDistant));
        int[] columns =
        [
            .. Texts.Where(IsWorthALook).OrderBy(index => !roles.Names[index].Has(Kinds)).Take(MostColumns),
        ];
        using TableSample? sample = TableSample.Try(table, columns);
        return sample is null
            ? []
            :
            [
                .. from column in columns
                let values = sample.Labels(column).Distinct().Take(MostValues).ToArray()
                where values.Any(value => NumberText.ParseLeniently(value) is null)
                select new Category(column, values),
            ];
    }
}
