using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>Finds the hits of a shard from their results.</summary>
internal sealed class HitSearch(AdjustedRows rows, Shard shard)
{
    private readonly RowValues<double>[] keys =
    [
        .. rows.Plan.PColumns.Select((_, column) => rows.KeysOfDiscoveries(shard, column)),
    ];
    private readonly (Verdict Verdict, ShardVerdict OfShard)[] verdicts =
    [
        .. from column in Enumerable.Range(0, rows.Plan.PColumns.Length)
        from method in rows.Plan.Deciding
        let verdict = rows.Verdict(column, method)
        select (verdict, new ShardVerdict(rows, shard, verdict)),
    ];

    /// <summary>Null unless hits carry the results of their groups.</summary>
    private readonly GroupResults? groups = rows.Plan.Study?.Results(rows, 0, rows.Plan.Deciding.First());

    private readonly StoredLabels? families = rows.Groups(shard);

    public static void Run(AdjustedRows rows, Shard shard) =>
        new RowFetch(rows, shard, HitStage.Name).Run(new HitSearch(rows, shard).Find);

    /// <summary>A hit has the smallest of its p-values that a method rejects.</summary>
    private void Find(Batch batch, HitList hits)
    {
        long first = batch.FirstRow;
        Span<double> smallest = batch.Allocate<double>().Span;
        Span<double> raw = batch.Allocate<double>().Span;
        Span<byte> passes = batch.Allocate<byte>().Span;
        smallest.Fill(double.PositiveInfinity);
        foreach (((int column, int? method, _), ShardVerdict verdict) in verdicts)
        {
            keys[column].Read(first, raw);
            int results = Array.FindIndex(
                rows.Plan.NewColumns,
                added => added.PColumn == column && added.Method == method
            );
            verdict.Mark(first, method is null ? raw : batch.Columns[results].Values<double>(), passes);
            for (int row = 0; passes[row..].IndexOf((byte)1) is >= 0 and var distance; row++)
                smallest[row += distance] = Math.Min(raw[row], smallest[row]);
        }
        Span<int> familyOfRow = batch.Allocate<int>().Span;
        if (groups is not null)
            families!.Read(first, familyOfRow);
        Span<long> bits = MemoryMarshal.Cast<double, long>(smallest);
        long none = BitConverter.DoubleToInt64Bits(double.PositiveInfinity);
        for (int row = 0; bits[row..].IndexOfAnyExcept(none) is >= 0 and var distance; row++)
        {
            row += distance;
            hits.Add(new(smallest[row], first + row, groups?.Grouping.Of(familyOfRow[row]) ?? 0));
        }
    }
}
