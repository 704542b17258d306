using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Pairwise;

/// <summary>An analysis with its results: for each method, a p-value for each pair.</summary>
internal sealed record Compared(Analysis Analysis, MeanComparison Comparison, double[][] Adjusted)
{
    /// <summary>For each method, why it does not suit these groups, or null. Its results are then missing.</summary>
    public string?[] Refusals { get; init; } = [];

    public bool IsRefused => Refusals.Any(reason => reason is not null);
}

/// <summary>Compares the group means of every gene, and writes a row for each pair.</summary>
internal sealed class PairwiseJob(PairwiseOptions options, ILogger log)
{
    private const int GenesPerBatch = 256;
    private readonly Warnings warnings = new(log);

    private readonly Column[] columns =
    [
        .. options.By.Select(Column.Text),
        Column.Text("group1"),
        Column.Text("group2"),
        .. new[] { "difference", "standard_error", "f_test_p", "p" }
            .Concat(options.Methods.Select(method => $"p_{method.Suffix}"))
            .Select(Column.Number),
    ];

    /// <summary>Returns the results where there is a single analysis.</summary>
    public Compared? Run(CancellationToken cancellation)
    {
        OutputFormat format = OutputFormat.Of(OutputFormat.TellingName(options.Output, options.OutputFormat));
        if (columns.CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw Fault.Usage($"Two columns of the output would be named {Wording.Quote(twice)}.");
        using InputSet inputs = InputSet.Find(options.Inputs, options.Reading.Storage);
        inputs.Warnings.ForEach(warnings.Add);
        OutputFormat.CheckOrigin(options.Output, input: null);
        Preflight.CheckPaths(inputs, [options.Output]);
        Preflight.CheckOutsideInputs(inputs, options.Output);
        using StagedOutput output = options.Reading.Storage.At(options.Output).Stage();
        output.Claim();
        var workers = new Workers((int)Resources.Find(options.Threads, null).Threads.Value, cancellation);
        using var means = new GroupMeans(options, warnings);
        List<Analysis> analyses = means.Read(inputs, workers);

        SortedDictionary<int, Compared[]> notable = [];
        long pairs = 0;
        Batch CompareAll(Analysis[] genes, int number)
        {
            Compared[] results = [.. genes.Select(Compare)];
            lock (notable)
            {
                notable[number] = Array.FindAll(results, result =>
                    result.Comparison.Problem is not null || result.IsRefused
                );
                pairs += results.Sum(result => result.Comparison.Pairs.Count);
            }
            return Rows(results);
        }
        output.Write(sink =>
            format
                .Writer(sink, columns)
                .Write(Flow.From("list", analyses.Chunk(GenesPerBatch)).Then("compare", CompareAll), workers)
        );
        List<string> problems =
        [
            .. notable
                .Values.SelectMany(results => results)
                .Select(result => result.Comparison.Problem)
                .OfType<string>(),
        ];
        List<Compared> refused = [.. notable.Values.SelectMany(results => results).Where(result => result.IsRefused)];
        WarnOfRefusals(refused, analyses.Count - problems.Count);
        cancellation.ThrowIfCancellationRequested();
        output.Commit();
        foreach ((string problem, int count) in problems.CountBy(problem => problem))
            warnings.Add(
                Concern.MissingResults,
                $"Missing results for {Wording.Count(count, "analysis", "analyses")}: {problem}."
            );
        warnings.LogRest();
        log.LogInformation(
            "Compared {Pairs:l} in {Analyses:l}",
            Wording.Count(pairs, "pair"),
            Wording.Count(analyses.Count, "analysis", "analyses")
        );
        return analyses is [var only] ? Compare(only) : null;
    }

    private static string Naming(Analysis analysis, string reason) =>
        analysis.Key.Count == 0 ? reason : $"{Wording.List(analysis.Key.Select(part => part ?? ""))}: {reason}";

    /// <summary>
    /// A gene that lost an observation must not stop the others. A method that suits no gene is a mistake.
    /// </summary>
    private void WarnOfRefusals(List<Compared> refused, int testable)
    {
        foreach ((int m, PairMethod method) in options.Methods.Index())
        {
            Compared[] without = [.. refused.Where(result => result.Refusals[m] is not null)];
            if (without is not [var first, ..])
                continue;
            string example = Naming(first.Analysis, first.Refusals[m]!);
            if (without.Length == testable)
                throw Fault.BadData(example);
            warnings.Add(
                Concern.MissingResults,
                $"Missing p_{method.Suffix} for {Wording.Count(without.Length, "analysis", "analyses")}, such as "
                    + example
            );
        }
    }

    private Compared Compare(Analysis analysis)
    {
        if (analysis.Groups.Length > MeanComparison.MaxGroups)
            throw Fault.BadData(
                Naming(
                    analysis,
                    $"--group-column has {analysis.Groups.Length:N0} values, and the limit is "
                        + $"{MeanComparison.MaxGroups} "
                        + "groups."
                )
            );
        var comparison = new MeanComparison(analysis.Groups);
        string?[] refusals =
        [
            .. options.Methods.Select(method =>
                method.ForMeans is null
                    ? OptionRules.SizeFault(method.General!, comparison.Pairs.Count)
                    : comparison.ReasonToRefuse(method.ForMeans)
            ),
        ];
        double[] Adjust(PairMethod method, string? refusal) =>
            refusal is not null ? [.. comparison.Pairs.Select(_ => double.NaN)]
            : method.ForMeans is not null ? comparison.Adjust(method.ForMeans)
            : PValues.Adjust(
                [.. comparison.Pairs.Select(pair => pair.P)],
                method.General!,
                new AdjustOptions { Alpha = options.Alpha, Threads = 1 }
            );
        return new Compared(analysis, comparison, [.. options.Methods.Zip(refusals, Adjust)]) { Refusals = refusals };
    }

    /// <summary>A gene without a pair still gets a row, so that it is not lost from sight.</summary>
    private Batch Rows(Compared[] results)
    {
        var batch = new Batch(0, results.Sum(result => Math.Max(1, result.Comparison.Pairs.Count)));
        CellBuilder[] cells = [.. columns.Select(batch.Build)];
        foreach ((Analysis analysis, MeanComparison comparison, double[][] adjusted) in results)
        {
            for (int index = 0; index < Math.Max(1, comparison.Pairs.Count); index++)
            {
                int c = 0;
                foreach (string? part in analysis.Key)
                    cells[c++].Add(part);
                if (comparison.Pairs.Count == 0)
                {
                    cells[c++].Add(analysis.Names.FirstOrDefault());
                    while (c < cells.Length)
                        cells[c++].AddNull();
                    continue;
                }
                GroupPair pair = comparison.Pairs[index];
                cells[c++].Add(analysis.Names[pair.First]);
                cells[c++].Add(analysis.Names[pair.Second]);
                foreach (
                    double number in (ReadOnlySpan<double>)
                        [pair.Difference, pair.StandardError, comparison.OverallP, pair.P]
                )
                    cells[c++].Add(number);
                foreach (double[] method in adjusted)
                    cells[c++].Add(method[index]);
            }
        }
        batch.Columns.AddRange(cells.Select(builder => builder.Cells));
        return batch;
    }
}
