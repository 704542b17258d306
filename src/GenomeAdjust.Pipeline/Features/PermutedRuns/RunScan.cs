using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using GenomeAdjust.Methods.PermutedRuns;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>Finds the runs in the permuted files, and how far the p-values of each reach.</summary>
internal sealed class RunScan(NamedColumn? column) : IScans
{
    private static readonly RecordSlot<Dictionary<string, Reach>> OfFiles = new("file-reach", RunJson.Default.Reaches);
    private static readonly RecordSlot<Dictionary<string, Reach>> OfRuns = new("run-reach", RunJson.Default.Reaches);

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [new Part(column), Profile.Scan()];

    public static int CountRuns(ScannedRows nulls) => Joined(nulls, OfRuns).Count();

    /// <summary>Each file and each run, as messages call it.</summary>
    public static IEnumerable<(string Name, Reach Reach)> Pieces(ScannedRows nulls) =>
        [
            .. Joined(nulls, OfFiles),
            .. Joined(nulls, OfRuns).Select(run => ($"the run {Wording.Quote(run.Name)}", run.Reach)),
        ];

    private static IEnumerable<(string Name, Reach Reach)> Joined(
        ScannedRows nulls,
        RecordSlot<Dictionary<string, Reach>> slot
    ) =>
        nulls
            .Shards.SelectMany(shard => shard.Slots.Get(slot))
            .AggregateBy(piece => piece.Key, Reach.None, (all, piece) => all.Plus(piece.Value))
            .Select(piece => (piece.Key, piece.Value))
            .OrderBy(piece => piece.Key, StringComparer.Ordinal);

    private sealed class Part(NamedColumn? column) : ScanPart
    {
        private readonly ConcurrentDictionary<string, Reach> files = [];
        private readonly ConcurrentDictionary<string, Reach> runs = [];

        public override Action<BatchScan> Bind(InputColumns columns)
        {
            ColumnRef? names = column is null ? null : columns.Named(column);
            return batch =>
            {
                ColumnTally counted = batch.Tally.Columns[0];
                Add(files, columns.Table.File.Name, new(counted.Tested, counted.Largest));
                if (names is not null)
                    AddRuns(batch, batch.Cells(names));
            };
        }

        public override void Save(Slots shard)
        {
            shard.Put(OfFiles, new(files));
            shard.Put(OfRuns, new(runs));
        }

        private static void Add(ConcurrentDictionary<string, Reach> pieces, string name, Reach reach) =>
            pieces.AddOrUpdate(name, reach, (_, before) => before.Plus(reach));

        private void AddRuns(BatchScan batch, Cells cells)
        {
            List<string> names = [];
            int Number(int row)
            {
                string name = CellText.ToString(cells, row);
                names.Add(
                    NumberText.IsMissing(name)
                        ? throw batch.Bad(row, cells, $"names no run, and {column!.NamedBy} needs one in every row.")
                        : name
                );
                return names.Count - 1;
            }

            Span<int> numbers = batch.Allocate<int>();
            DistinctCells.Map(cells, numbers, Number);
            Reach[] found = [.. names.Select(_ => Reach.None)];
            for (int row = 0, run; row < numbers.Length; row += run)
            {
                run = numbers[row..].IndexOfAnyExcept(numbers[row]) is >= 0 and var end ? end : numbers.Length - row;
                found[numbers[row]] = found[numbers[row]].Plus(Reach.Of(batch.Keys[0].Span.Slice(row, run)));
            }
            foreach ((string name, Reach reach) in names.Zip(found))
                Add(runs, name, reach);
        }
    }
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Dictionary<string, Reach>), TypeInfoPropertyName = "Reaches")]
[JsonSerializable(typeof(Profile))]
internal sealed partial class RunJson : JsonSerializerContext;
