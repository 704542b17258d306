using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Detection.Placing;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>The tests of the rows that a <see cref="VariantScan"/> has stored.</summary>
internal sealed class VariantList(AdjustedRows rows, string name)
{
    /// <summary>Their names, by <see cref="Variant.Chromosome"/>.</summary>
    public string[] Chromosomes =>
        rows.Once<string[]>(
            $"{name}-chromosomes",
            () => [.. rows.Shards.SelectMany(NamesIn).Distinct().Order(Chromosome.Order)]
        );

    /// <summary>Shows those up to a p-value with the number of their batch, on any thread.</summary>
    public void Visit(Shard shard, double limit, Action<int, List<Variant>> visit)
    {
        Slots slots = shard.Slots.Within(name);
        int[] chromosomes = [.. NamesIn(shard).Select(own => Array.BinarySearch(Chromosomes, own, Chromosome.Order))];
        RowValues<double>[] columns =
        [
            .. rows.Plan.PColumns.Select((_, column) => rows.KeysOfDiscoveries(shard, column)),
        ];
        StoredLabels? groups = rows.Groups(shard);
        List<Variant> InBatch(int batch)
        {
            List<Variant> variants = [];
            if (slots.Get(VariantScan.Rows[batch]).ToArray() is not [_, ..] placed)
                return variants;
            (long first, int count) = columns[0].Batch(batch);
            using Scratch<double> keys = Scratch.Of<double>(count);
            using Scratch<int> families = Scratch.Of<int>(count);
            families.Span.Clear();
            groups?.Read(first, families.Span);
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Read(first, keys.Span);
                double[] strengths = slots.Get(VariantScan.Strengths[column][batch]).ToArray();
                foreach ((int place, (int row, int chromosome, long position)) in placed.Index())
                {
                    if (keys.Span[row] <= limit)
                        variants.Add(
                            new(
                                keys.Span[row],
                                position,
                                first + row,
                                shard.Index,
                                chromosomes[chromosome],
                                families.Span[row],
                                column
                            )
                            {
                                Strength = strengths[place],
                            }
                        );
                }
            }
            return variants;
        }

        rows.Workers.Run(columns[0].Batches, batch => visit(batch, InBatch(batch)));
    }

    /// <summary>
    /// Fetches the rows of those of some variants that lie in a shard. Each is ranked by its place in the list, which
    /// is also its <see cref="Hit.Group"/>.
    /// </summary>
    public void Fetch(Shard shard, int count, Func<int, Variant> variant)
    {
        int[] numbers = [.. Enumerable.Range(0, count).Where(number => variant(number).Shard == shard.Index)];
        double[] places = Array.ConvertAll(numbers, number => (double)variant(number).Row);
        KeySort.SortInPlace(places, numbers);
        int Before(long row) => SortedKeys.CountBelow(places, row);
        new RowFetch(rows, shard, name).Run(
            (batch, chosen) =>
            {
                foreach (int number in numbers.AsSpan(Before(batch.FirstRow)..Before(batch.FirstRow + batch.Rows)))
                    chosen.Add(new Hit(number, variant(number).Row, number));
            }
        );
    }

    private string[] NamesIn(Shard shard) => shard.Slots.Within(name).Get(VariantScan.Names);
}
