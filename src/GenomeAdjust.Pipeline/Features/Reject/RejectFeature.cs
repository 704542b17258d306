using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Reject;

/// <summary>A column for each method that says which rows are discoveries.</summary>
internal sealed class RejectFeature : Feature
{
    private static readonly Option Option = Option.Flag(
        "--reject",
        "Add a boolean column for each method: adjusted p <= alpha."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, _) => given.Has(Option) ? new RejectFeature() : null);

    public override void AddColumns(List<NewColumn> columns, ResultStem stem, JobOptions options) =>
        columns.AddRange(
            options.Methods.Select(
                (chosen, method) =>
                    new NewColumn(
                        Column.Boolean($"{stem.Name}_{chosen.Suffix}_reject"),
                        stem.PColumn,
                        options.Find<TwoLevelFeature>() is { } twoLevel
                            ? $"1 where {chosen.Method} within groups and {twoLevel.Across.Method} across them reject "
                                + $"at {options.Alpha}"
                            : $"1 where {chosen.Method} rejects at {options.Alpha}",
                        (rows, shard) =>
                            Decisions(rows.Results(shard, stem.PColumn, method), rows.Level(stem.PColumn, method))
                    )
            )
        );

    private static MakeCells Decisions(ResultRows results, double level) =>
        (column, batch, firstRow) =>
        {
            Span<double> adjusted = batch.Allocate<double>().Span;
            Scratch<byte> rejected = batch.Allocate<byte>();
            Scratch<int> present = batch.Allocate<int>();
            results.Read(firstRow, adjusted);
            for (int row = 0; row < adjusted.Length; row++)
            {
                rejected.Span[row] = adjusted[row] <= level ? (byte)1 : (byte)0;
                present.Span[row] = double.IsNaN(adjusted[row]) ? 0 : 1;
            }
            return new Cells(column, rejected.Memory, present.Memory);
        };
}
