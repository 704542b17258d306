using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>The fold of each row of a batch. It follows from the row alone, so no order or division matters.</summary>
internal static class RowFolds
{
    /// <summary>A row without a value in the column of the folds.</summary>
    private const byte None = byte.MaxValue;

    public static ReadOnlySpan<byte> Of(BatchScan batch, FoldBasis basis, Cells[] columns)
    {
        Span<byte> folds = batch.Allocate<byte>();
        if (basis == FoldBasis.RowNumber)
            folds.Fill(Mark.ByRowNumber);
        else if (basis == FoldBasis.Ids)
            Hash(columns, batch.Allocate<ulong>(), folds);
        else if (basis == FoldBasis.ChromosomeInId)
            ByIds(columns[0].Span, folds);
        else
            DistinctCells.Map(columns[0], folds, row => OfName(CellText.ToString(columns[0], row)));

        for (int row = 0; basis == FoldBasis.Column && folds[row..].IndexOf(None) is >= 0 and var distance; row++)
        {
            if (batch.IsTest(row += distance))
                throw batch.Bad(row, columns[0], "names no fold, and --folds needs one for every test.");
        }

        // The rows without a chromosome may be linked to each other.
        folds.Replace(None, (byte)0);
        return folds;
    }

    /// <summary>
    /// Names that differ only in their number or their last letter take the folds in turn: 1 to 5, block1 to block5 and
    /// A to E each get all five. X and Y fall with 23 and 24.
    /// </summary>
    private static byte OfName(string text)
    {
        if (Chromosome.Name(text) is not { } spelled)
            return None;
        string name = Chromosome.Holder(spelled);
        if (NumberText.ParseLeniently(name) is { } number && double.IsInteger(number) && Math.Abs(number) < 1e15)
            return (byte)Mark.FoldOfNumber((long)number);
        string stem = name.TrimEnd("0123456789".ToCharArray());
        long turn = stem.Length < name.Length ? name[^1] - '0' : name[^1];
        stem = stem.Length < name.Length ? stem : name[..^1];
        ulong start = stem is "" ? 0 : XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(stem)) % Mark.Folds;
        return (byte)Mark.FoldOfNumber((long)start + turn);
    }

    private static void ByIds(CellSpan ids, Span<byte> folds)
    {
        ReadOnlySpan<byte> last = [];
        byte fold = None;
        for (int row = 0; row < folds.Length; row++)
        {
            ReadOnlySpan<byte> chromosome = Locus.In(ids[row]).Chromosome;
            if (!chromosome.SequenceEqual(last))
                fold = OfName(Encoding.UTF8.GetString(last = chromosome));
            folds[row] = fold;
        }
    }

    private static void Hash(Cells[] ids, Span<ulong> hashes, Span<byte> folds)
    {
        using var buffer = new ByteBuffer();
        hashes.Clear();
        foreach (Cells cells in ids)
        {
            CellSpan span = cells.Span;
            for (int row = 0; row < hashes.Length; row++)
                hashes[row] = XxHash3.HashToUInt64(
                    span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], buffer),
                    seed: (long)hashes[row]
                );
        }
        for (int row = 0; row < folds.Length; row++)
            folds[row] = (byte)(hashes[row] % Mark.Folds);
    }
}
