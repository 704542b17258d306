using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Inflation;

/// <summary>
/// Genomic control: the chi-square statistics are divided by their family's lambda before they are adjusted. Lambda
/// comes from the median, which takes a round of its own. Inflation belongs to a study, so pooled p columns keep
/// their own.
/// </summary>
/// <param name="stated">Lambda for all families, or null to estimate it.</param>
internal sealed class GenomicControlFeature(double? stated) : Feature
{
    private static readonly Option Option = new(
        Topic.Gwas,
        "--genomic-control",
        OptionKind.Value,
        "[LAMBDA]",
        "First correct the p-values for the inflation factor lambda. [default: estimated]"
    )
    {
        Implied = "estimate",
    };

    // [p column][batch]
    private static readonly Slot<double> Deflated = new("deflated");

    public static FeatureKind Kind { get; } =
        new(
            [Option],
            (given, _) =>
                !given.Has(Option)
                    ? null
                    : new GenomicControlFeature(
                        given.Text(Option) == Option.Implied
                            ? null
                            : given.Number(Option, lambda => lambda is > 0 and < 1e6, "a positive number")
                    )
        );

    public double? StatedLambda => stated;

    public override Slot<double>? ReplacedKeys => Deflated;

    /// <summary>The deflated keys are written as a column.</summary>
    public override Need Needs => Need.Rows;

    public override IEnumerable<Stage<ScannedRows>> StagesBefore =>
        [
            .. Stage.OfRounds<ScannedRows>("control-", stated is null ? Round.Measuring : [], Medians),
            Stage.ByShard<ScannedRows>("deflate", Deflate),
        ];

    /// <summary>One for each family.</summary>
    public IEnumerable<double> Lambdas(ScannedRows rows, int column) =>
        stated is { } lambda
            ? Enumerable.Repeat(lambda, Math.Max(1, rows.Families))
            : Medians(rows)[column].FamilyOutcomes().Select(family => family.Lambda);

    public override void AddColumns(List<NewColumn> columns, ResultStem stem, JobOptions options) =>
        columns.Insert(
            0,
            stem.PValues("gc", "after genomic control", (rows, shard) => rows.Keys(shard, stem.PColumn).Read)
        );

    public override void Judge(ScannedRows rows)
    {
        foreach ((int index, var column) in rows.Plan.PColumns.Index())
        {
            if (stated is null && rows.Lacks(index).HasFlag(Lack.LargeP))
                throw Fault.BadData(
                    $"The large p-values of {Wording.Quote(column.Name)} seem to be filtered out, so their "
                        + "median would make lambda far too large. Give --genomic-control a value."
                );
        }
    }

    /// <summary>The lambda that is reported is the one before the correction.</summary>
    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows) =>
        column.Family is { } family
            ? column with
            {
                Family = family with { Lambda = Lambdas(rows, column.Index).Single() },
            }
            : column;

    private static Round[] Medians(ScannedRows rows) =>
        rows.Rounds(
            "control",
            rows.Families,
            _ => new Adjustment([], rows.Options.Alpha, OptionalFacts.None) { StatedTests = rows.StatedTests },
            (shard, column) => new ShardInput(shard.Values(ScanSlots.Keys[column]), rows.Groups(shard)),
            neverPooled: true
        );

    private static void CheckEstimates(ScannedRows rows, int column)
    {
        foreach ((int family, FamilyOutcome outcome) in Medians(rows)[column].FamilyOutcomes().Index())
        {
            if (outcome.Count == 0 || double.IsFinite(outcome.Lambda))
                continue;
            string cause = double.IsNaN(outcome.Lambda) ? "were filtered out" : "are 0";
            throw Fault.BadData(
                $"Half of the p-values of {rows.NameOfFamily(family)} {cause}, so lambda cannot be estimated. "
                    + "Give --genomic-control a value."
            );
        }
    }

    private static void DeflateEachGroup(Span<double> keys, ReadOnlySpan<int> groups, double[] lambdas)
    {
        for (int row = 0, run; row < keys.Length; row += run)
        {
            run = groups[row..].IndexOfAnyExcept(groups[row]) is >= 0 and var length ? length : keys.Length - row;
            GenomicControl.Deflate(keys.Slice(row, run), lambdas[Math.Max(0, groups[row])]);
        }
    }

    private void Deflate(ScannedRows rows, Shard shard)
    {
        StoredLabels? labels = rows.Groups(shard);
        for (int column = 0; column < rows.Plan.PColumns.Length; column++)
        {
            double[] lambdas = [.. Lambdas(rows, column)];
            if (stated is null)
                CheckEstimates(rows, column);
            StoredValues<double> scanned = shard.Values(ScanSlots.Keys[column]);
            rows.Workers.Run(
                scanned.Batches,
                batch =>
                {
                    (long first, int count) = scanned.Batch(batch);
                    using Scratch<double> keys = Scratch.Of<double>(count);
                    using Scratch<int> groups = Scratch.Of<int>(count);
                    scanned.Read(first, keys.Span);
                    scanned.Release(first, count);
                    groups.Span.Clear();
                    labels?.Read(first, groups.Span);
                    DeflateEachGroup(keys.Span, groups.Span, lambdas);
                    shard.Slots.Put<double>(Deflated[column][batch], keys.Span);
                }
            );
        }
    }
}
