using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>
/// Stores the place of each row whose p-value reaches the threshold. Genomic control can only make them fewer.
/// </summary>
internal sealed class PlacesInScan(JobPlan plan, double threshold) : ScanPart
{
    /// <summary>[batch]</summary>
    private static readonly Slot<PlacedRow> Rows = new("placed-rows");

    /// <summary>[p column][batch], for each of those rows.</summary>
    private static readonly Slot<double> Strengths = new("strengths");
    private static readonly RecordSlot<string[]> Names = new("chromosomes", PlaceJson.Default.StringArray);

    private readonly OrderedDictionary<string, int> numbers = [];

    public static PlacedRow[] Of(Shard shard, int batch) => shard.Slots.Get(Rows[batch]).ToArray();

    public static double[] StrengthsOf(Shard shard, int column, int batch) =>
        shard.Slots.Get(Strengths[column][batch]).ToArray();

    /// <summary>For each of the shard's numbers of a chromosome, its name.</summary>
    public static string[] Chromosomes(Shard shard) => shard.Slots.Get(Names);

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        PlaceColumns place = plan.PlaceOf(columns.Input, columns.Table)
            ?? throw Fault.Usage(
                $"--loci: {columns.Table.File.Name} has no columns of chromosome and position, and no ids such as "
                    + "chr1_13550_G_A. "
                    + "Name them with --chromosome-column and --position-column. Its columns are "
                    + $"{Wording.List(columns.Table.Names)}."
            );
        if (place.Doubt is { } doubt)
            throw Fault.Usage($"--loci: in {columns.Table.File.Name}, {doubt}");
        ColumnRef[] read = [.. place.Columns.Select(columns.At)];
        var ties = new TieBreak(plan, columns.Table);
        return batch =>
        {
            PlacedRow[] placed = Place(batch, Array.ConvertAll(read, batch.Cells), place);
            batch.Store<PlacedRow>(Rows, placed);
            int[] rows = [.. placed.Select(row => row.Row)];
            for (int column = 0; column < batch.Keys.Length; column++)
                batch.Store<double>(Strengths[column], ties.Strengths(batch, column, rows));
        };
    }

    public override void Save(Slots shard) => shard.Put(Names, [.. numbers.Keys]);

    private PlacedRow[] Place(BatchScan batch, Cells[] cells, PlaceColumns columns)
    {
        int[] rows = [.. batch.RowsUpTo(threshold)];
        if (rows is [])
            return [];
        using var few = new Batch(0, rows.Length);
        var places = new Places(few, Array.ConvertAll(cells, column => ChosenRows.Pick(column, rows, few)), columns);
        var placed = new PlacedRow[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            double position = places.Positions[i];
            string? chromosome = places.IsUnplaced(i) ? Chromosome.Unplaced : places.ChromosomeOf(i);
            if (chromosome is null || (!places.IsUnplaced(i) && !double.IsInteger(position)))
            {
                bool lacksChromosome = places.Chromosomes[i] < 0 && !columns.AreIds;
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
