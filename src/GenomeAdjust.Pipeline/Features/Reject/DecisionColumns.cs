using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Reject;

/// <summary>A column for each method. With a group table there is just one.</summary>
/// <param name="areAskedFor">Otherwise only a table that would get no new column gets the decisions.</param>
internal sealed class DecisionColumns(bool areAskedFor) : IPlans
{
    void IPlans.AddColumns(List<NewColumn> columns, ResultStem stem, JobPlan plan)
    {
        if (areAskedFor || plan.Options.Methods is [])
            columns.AddRange(plan.Deciding.Select(method => For(method, stem, plan.Options)));
    }

    private static NewColumn For(int? method, ResultStem stem, JobOptions options)
    {
        ChosenMethod? chosen = method is { } index ? options.Methods[index] : null;
        return new(
            Column.Boolean(
                stem.Name + (chosen is null || options.Groups.AreListed ? "_reject" : $"_{chosen.Suffix}_reject")
            ),
            stem.PColumn,
            Description(options, chosen?.Method ?? Method.PermutationThreshold),
            (rows, shard) => Decisions(new ShardVerdict(rows, shard, rows.Verdict(stem.PColumn, method)))
        );
    }

    private static string Description(JobOptions options, Method method) =>
        options.Groups.Across is not { } across ? $"1 where {method} rejects at {options.Alpha}"
        : options.Groups.AreJudgedByRuns ? $"1 where {across.Method} across groups rejects at {options.Alpha}"
        : $"1 where {method} within groups and {across.Method} across them reject at {options.Alpha}";

    private static MakeCells Decisions(ShardVerdict verdict)
    {
        Action<long, Span<double>> read = verdict.OpenKeys();
        return (column, batch, firstRow) =>
        {
            Span<double> keys = batch.Allocate<double>().Span;
            Scratch<byte> rejected = batch.Allocate<byte>();
            Scratch<int> present = batch.Allocate<int>();
            read(firstRow, keys);
            verdict.Mark(firstRow, keys, rejected.Span);
            for (int row = 0; row < keys.Length; row++)
                present.Span[row] = double.IsNaN(keys[row]) ? 0 : 1;
            return new Cells(column, rejected.Memory, present.Memory);
        };
    }
}
