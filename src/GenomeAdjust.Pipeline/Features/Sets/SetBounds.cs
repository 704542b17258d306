using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Sets;

/// <summary>
/// True-discovery bounds for sets of rows. They take a round in which each set is sorted by itself, and is told
/// Hommel's j of the family around it.
/// </summary>
internal sealed class SetBounds(Labelling sets) : IFollows
{
    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        Stage.OfRounds<AdjustedRows>("sets-", Round.Measuring, Rounds);

    public void Write(AdjustedRows rows, TableOutput output) =>
        FamilyTable.Write(rows, sets, output, (table, pColumn) =>
        {
            IEnumerator<FamilyOutcome> set = table.Follow(Rounds(rows)[pColumn].FamilyOutcomes);
            table.Integer("tests", () => set.Current.Count);
            table.PValue("smallest_p", () => set.Current.Smallest);
            table.Integer("true_discoveries", () => rows.IfSound(pColumn, set.Current.TrueInSet));
            table.Number("true_proportion", () => rows.IfSound(pColumn, set.Current.TrueInSet) / set.Current.Count);
            if (rows.RobustMethod is not null)
                table.Integer("true_discoveries_robust", () => rows.IfSound(pColumn, set.Current.TrueInSetRobust));
        });

    private Round[] Rounds(AdjustedRows rows) =>
        rows.Rounds(
            "sets",
            rows.Labels(sets).Count,
            pColumn => Bounds(rows, pColumn),
            (shard, pColumn) => new SetInput(rows.Keys(shard, pColumn), rows.LabelsOfRows(shard, sets))
        );

    private Adjustment Bounds(AdjustedRows rows, int pColumn)
    {
        UnrejectedSets[] families = rows.UnrejectedSets(pColumn);
        int[] familyOf = FamilyOfEachSet(rows);
        return new Adjustment([], rows.Options.Alpha, OptionalFacts.None)
        {
            EnclosingSet = set => set < familyOf.Length ? families[familyOf[set]] : new(0, double.NaN),
        };
    }

    private int[] FamilyOfEachSet(ScannedRows rows)
    {
        using var groups = new Labels();
        if (rows.Options.IsGrouped)
            foreach (ReadOnlyMemory<byte> group in rows.Labels(Labelling.Groups).All)
                groups.Add(group.Span, tests: 0);
        return
        [
            .. rows.Labels(sets).All.Select(set => Math.Max(0, groups.Table.Find(Label.WithoutLastPart(set.Span)))),
        ];
    }

    /// <summary>A row that is in no set is no test in this round.</summary>
    private sealed class SetInput : ShardInput
    {
        private readonly StoredLabels sets;

        public SetInput(RowValues<double> keys, StoredLabels sets)
            : base(keys, sets) => this.sets = sets;

        public override void ReadKeys(long firstRow, Span<double> destination)
        {
            base.ReadKeys(firstRow, destination);
            using Scratch<int> numbers = Scratch.Of<int>(destination.Length);
            sets.Read(firstRow, numbers.Span);
            for (int row = 0; row < destination.Length; row++)
            {
                if (numbers.Span[row] < 0)
                    destination[row] = double.NaN;
            }
        }
    }
}
