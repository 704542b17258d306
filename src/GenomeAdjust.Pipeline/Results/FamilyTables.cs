using System.Globalization;
using GenomeAdjust.Families;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>
/// The tables with a row for each group or set, and each p column. Both return their count of underflows.
/// </summary>
internal sealed class FamilyTables(Job job)
{
    private readonly JobOptions options = job.Options;
    private long underflows;

    public long WriteGroups(OutputSink sink) =>
        Write(sink, options.GroupSummary!, job.GroupLabels, job.Families, options.By, GroupColumns);

    public long WriteSets(OutputSink sink) =>
        Write(
            sink,
            options.SetSummary!,
            job.SetLabels,
            LabelTable.CountSaved(job.Store, job.SetLabels),
            [.. options.By, options.Sets!],
            SetColumns
        );

    private IEnumerable<Field> GroupColumns(int column, Cursors rows)
    {
        Round round = job.Main[column];
        IEnumerator<FamilyOutcome> family = rows.Over(round.FamilyOutcomes);
        yield return new(Column.Integer("tests"), () => family.Current.Tests);
        yield return new(PValue("smallest_p"), () => family.Current.Smallest);
        yield return new(PValue("simes_p"), () => family.Current.Simes);
        if (options.Weights is null)
            yield return new(Column.Integer("true_discoveries"), () => family.Current.TrueDiscoveries);
        if (options.GenomicControl)
            yield return new(Column.Number("lambda"), rows.Numbers(() => Deflation.Lambdas(job, column)));
        List<Field> last = [];
        foreach ((int m, (Method method, string name)) in options.Methods.Index())
        {
            IEnumerator<MethodOutcome> outcome = rows.Over(() => round.MethodOutcomes(m));
            IEnumerator<SignificantRows> significant = rows.Over(() =>
                options.Across is null
                    ? round.MethodOutcomes(m).Select(within => new SignificantRows(within.Discoveries, within.Cutoff))
                    : TwoLevel.RowsOfEachGroup(job, column, m)
            );
            yield return new(Column.Integer($"{name}_discoveries"), () => significant.Current.Count);
            yield return new(PValue($"{name}_p_cutoff"), () => significant.Current.Cutoff);
            if (method.Needs != OptionalFacts.None)
                yield return new(Column.Number($"{name}_pi0"), () => outcome.Current.Nulls.Share);
            if (options.Across is null)
                continue;
            yield return new(PValue($"{name}_group_p"), rows.Numbers(() => TwoLevel.GroupPValues(job, column, m)));
            yield return new(
                PValue($"{name}_group_p_{options.Across.Suffix}"),
                rows.Numbers(() => TwoLevel.Adjusted(job, column, m))
            );
            yield return new(PValue($"{name}_p_threshold"), () => significant.Current.Cutoff);
            last.Add(new(Column.Integer($"{name}_discoveries_within_groups"), () => outcome.Current.Discoveries));
        }
        foreach (Field field in last)
            yield return field;
    }

    private IEnumerable<Field> SetColumns(int column, Cursors rows)
    {
        IEnumerator<FamilyOutcome> set = rows.Over(job.Sets[column].FamilyOutcomes);
        yield return new(Column.Integer("tests"), () => set.Current.Count);
        yield return new(PValue("smallest_p"), () => set.Current.Smallest);
        yield return new(Column.Integer("true_discoveries"), () => set.Current.TrueInSet);
        yield return new(Column.Number("true_proportion"), () => (double)set.Current.TrueInSet / set.Current.Count);
        if (SetBounds.RobustMethod(options) >= 0)
            yield return new(Column.Integer("true_discoveries_robust"), () => set.Current.TrueInSetRobust);
    }

    private Column PValue(string name)
    {
        PValueScale scale = options.OutputScale ?? PValueScale.P;
        return Column.PValue(scale == PValueScale.P ? name : $"{name}_neglog10", scale) with
        {
            OnUnderflow = count => underflows += count,
        };
    }

    private long Write(
        OutputSink sink,
        string name,
        string labels,
        int count,
        IReadOnlyList<string> named,
        Func<int, Cursors, IEnumerable<Field>> describe
    )
    {
        bool severalColumns = job.Plan.PColumns.Length > 1;
        IEnumerable<List<string?>> Names() =>
            named.Count == 0 && !options.PerFile
                ?
                [
                    [],
                ]
                : LabelTable.ReadSaved(job.Store, labels).Select(label => Label.Parts(label.Span));
        Column[] keys =
        [
            .. options.PerFile ? [Column.Text("file")] : Array.Empty<Column>(),
            .. named.Select(KeyColumn),
        ];
        Column[] columns =
        [
            .. keys,
            .. severalColumns ? [Column.Text("p_column")] : Array.Empty<Column>(),
            .. describe(0, new Cursors()).Select(field => field.Column),
        ];

        var rows = Enumerable
            .Range(0, job.Plan.PColumns.Length)
            .SelectMany(column =>
            {
                var cursors = new Cursors();
                Field[] fields = [.. describe(column, cursors)];
                return Names()
                    .Take(count)
                    .Select(parts =>
                    {
                        cursors.MoveNext();
                        return (Parts: parts, Column: column, Values: Array.ConvertAll(fields, field => field.Value()));
                    });
            });
        TableWriter
            .ForPeople(sink, OutputFormat.Of(name), columns)
            .WriteRows(
                columns,
                rows,
                (row, cells) =>
                {
                    for (int k = 0; k < keys.Length; k++)
                    {
                        if (keys[k].Kind == Kind.Signed && row.Parts[k] is { } digits)
                            cells[k].AddValue(long.Parse(digits, CultureInfo.InvariantCulture));
                        else
                            cells[k].Add(row.Parts[k]);
                    }
                    if (severalColumns)
                        cells[keys.Length].Add(job.Plan.PColumns[row.Column].Name);
                    for (int v = 0, c = columns.Length - row.Values.Length; v < row.Values.Length; v++, c++)
                    {
                        if (columns[c].Kind == Kind.Signed)
                            cells[c].AddValue((long)row.Values[v]);
                        else
                            cells[c].Add(row.Values[v]);
                    }
                }
            );
        return underflows;
    }

    /// <summary>A key is text, unless it is an integer in every input.</summary>
    private Column KeyColumn(string name) =>
        job
            .Plan.Inputs.Files.Select(job.Plan.Open)
            .All(table => table.Find(name) is { } index && table.Columns[index].Kind == Kind.Signed)
            ? Column.Integer(name)
            : Column.Text(name);

    /// <summary>A column, and its value in the current row.</summary>
    private sealed record Field(Column Column, Func<double> Value);

    /// <summary>
    /// Lists with an entry for each row, which are read side by side, and only once a row is asked for.
    /// </summary>
    private sealed class Cursors
    {
        private readonly List<System.Collections.IEnumerator> all = [];

        public IEnumerator<T> Over<T>(Func<IEnumerable<T>> list)
        {
            IEnumerator<T> Entries()
            {
                foreach (T entry in list())
                    yield return entry;
            }
            IEnumerator<T> cursor = Entries();
            all.Add(cursor);
            return cursor;
        }

        public Func<double> Numbers(Func<IEnumerable<double>> list)
        {
            IEnumerator<double> cursor = Over(list);
            return () => cursor.Current;
        }

        public void MoveNext() => all.ForEach(cursor => cursor.MoveNext());
    }
}
