using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>A row of a batch, with the shard's number for its chromosome.</summary>
internal readonly record struct PlacedRow(int Row, int Chromosome, long Position);

/// <summary>Stores what ranks some rows among equal p-values: the place of each, and the size of its z.</summary>
/// <param name="plan">The job.</param>
/// <param name="name">That of the <see cref="VariantList"/> that will read them.</param>
/// <param name="choose">Gives the rows of a batch, in ascending order.</param>
internal sealed class VariantScan(JobPlan plan, string name, Func<BatchScan, ReadOnlySpan<int>> choose) : ScanPart
{
    /// <summary>[batch]</summary>
    public static readonly Slot<PlacedRow> Rows = new("placed-rows");

    /// <summary>[p column][batch], for each of those rows.</summary>
    public static readonly Slot<double> Strengths = new("strengths");

    /// <summary>For each of the shard's numbers of a chromosome, its name.</summary>
    public static readonly RecordSlot<string[]> Names = new("chromosomes", PlaceJson.Default.StringArray);

    private readonly OrderedDictionary<string, int> numbers = [];

    /// <summary>The option that needs the place of each. Without one, a row that has none is unplaced.</summary>
    public Option? NeededBy { get; init; }

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        PlaceColumns? place =
            NeededBy is not null ? Places.Require(plan, columns, NeededBy)
            : plan.PlaceOf(columns.Input, columns.Table) is { Doubt: null } sure ? sure
            : null;
        ColumnRef[] read = [.. place?.Columns.Select(columns.At) ?? []];
        var ties = new TieBreak(plan, columns.Table);
        return batch =>
        {
            int[] rows = [.. choose(batch)];
            Slots slots = batch.Shard.Within(name);
            slots.Put<PlacedRow>(Rows[batch.Number], Place(batch, rows, Array.ConvertAll(read, batch.Cells), place));
            for (int column = 0; column < batch.Keys.Length; column++)
                slots.Put<double>(Strengths[column][batch.Number], ties.Strengths(batch, column, rows));
        };
    }

    public override void Save(Slots shard) => shard.Within(name).Put(Names, [.. numbers.Keys]);

    private PlacedRow[] Place(BatchScan batch, int[] rows, Cells[] cells, PlaceColumns? columns)
    {
        if (rows is [] || columns is null)
            return Array.ConvertAll(rows, row => Placed(row, Chromosome.Unplaced, 0));
        using var few = new Batch(0, rows.Length);
        var places = new Places(few, Array.ConvertAll(cells, column => ChosenRows.Pick(column, rows, few)), columns);
        PlacedRow Of(int row, int i)
        {
            if (places.ChromosomeOf(i) is { } chromosome && double.IsInteger(places.Positions[i]))
                return Placed(row, chromosome, (long)places.Positions[i]);
            if (places.IsUnplaced(i) || NeededBy is null)
                return Placed(row, Chromosome.Unplaced, 0);
            bool lacksChromosome = places.Chromosomes[i] < 0 && !columns.AreIds;
            throw batch.Bad(
                row,
                lacksChromosome ? cells[0] : cells[^1],
                $"is no {(lacksChromosome ? "chromosome" : "position in base pairs")}, and {NeededBy} needs the place "
                    + "of every test that reaches its threshold. --where can leave such rows out of the tests."
            );
        }

        return [.. rows.Select(Of)];
    }

    private PlacedRow Placed(int row, string chromosome, long position)
    {
        lock (numbers)
        {
            numbers.TryAdd(chromosome, numbers.Count);
            return new(row, numbers[chromosome], position);
        }
    }
}
