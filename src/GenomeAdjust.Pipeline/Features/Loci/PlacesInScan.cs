using System.Text.Json.Serialization;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features.Placing;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>
/// Stores the place of each row whose p-value reaches the threshold. Genomic control can only make them fewer.
/// </summary>
internal sealed class PlacesInScan(StatedPlaces named, double threshold) : ScanPart
{
    /// <summary>[batch]</summary>
    private static readonly Slot<PlacedRow> Rows = new("placed-rows");
    private static readonly RecordSlot<string[]> Names = new("chromosomes", LociJson.Default.StringArray);

    private readonly OrderedDictionary<string, int> numbers = [];

    public static PlacedRow[] Of(Shard shard, int batch) => shard.Slots.Get(Rows[batch]).ToArray();

    /// <summary>For each of the shard's numbers of a chromosome, its name.</summary>
    public static string[] Chromosomes(Shard shard) => shard.Slots.Get(Names);

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        PlaceColumns place =
            PlaceColumns.Find(named, columns.Input, columns.Table)
            ?? throw Fault.Usage(
                $"--loci: {columns.Table.File.Name} has no columns of chromosome and position, and no ids such as "
                    + "chr1_13550_G_A. "
                    + "Name them with --chromosome-column and --position-column. Its columns are "
                    + $"{Wording.List(columns.Table.Names)}."
            );
        ColumnRef[] read = [.. place.Columns.Select(columns.At)];
        return batch => batch.Store<PlacedRow>(Rows, Place(batch, Array.ConvertAll(read, batch.Cells), place));
    }

    public override void Save(Slots shard) => shard.Put(Names, [.. numbers.Keys]);

    private PlacedRow[] Place(BatchScan batch, Cells[] cells, PlaceColumns columns)
    {
        ReadOnlySpan<int> rows = batch.RowsUpTo(threshold);
        if (rows.IsEmpty)
            return [];
        var places = new Places(batch.Batch, cells, columns);
        var placed = new PlacedRow[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            double position = places.Positions[row];
            if (places.ChromosomeOf(row) is not { } chromosome || !double.IsInteger(position))
            {
                bool lacksChromosome = places.Chromosomes[row] < 0 && !columns.AreIds;
                throw batch.Bad(
                    row,
                    lacksChromosome ? cells[0] : cells[^1],
                    $"is no {(lacksChromosome ? "chromosome" : "position in base pairs")}, and --loci needs the place "
                        + "of every test that reaches its threshold. --where can leave such rows out of the tests."
                );
            }
            lock (numbers)
            {
                numbers.TryAdd(chromosome, numbers.Count);
                placed[i] = new(row, numbers[chromosome], (long)position);
            }
        }
        return placed;
    }
}

/// <summary>A row of a batch, with the shard's number for its chromosome.</summary>
internal readonly record struct PlacedRow(int Row, int Chromosome, long Position);

[JsonSerializable(typeof(string[]))]
internal sealed partial class LociJson : JsonSerializerContext;
