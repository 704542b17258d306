using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>Stores the covariate and the fold of each row, as a <see cref="Mark"/>.</summary>
internal sealed class MarkScan(JobPlan plan, LearningColumns columns) : ScanPart
{
    /// <summary>[batch]</summary>
    public static readonly Slot<double> Marks = new("marks");

    /// <summary>The plot names those of the first so many words that have bins.</summary>
    private const int MostWords = 2000;

    private static readonly RecordSlot<string[]> Words = new("covariate-words", PlaceJson.Default.StringArray);

    private readonly Lazy<FoldSource> folds = new(() => columns.Folds(plan));
    private readonly HashSet<string> words = [];

    /// <summary>The words of the covariate, by their marks.</summary>
    public static Dictionary<double, string> WordsOf(ScannedRows rows) =>
        rows.Shards.SelectMany(shard => shard.Slots.Get(Words)).DistinctBy(OfWord).ToDictionary(OfWord);

    public override Action<BatchScan> Bind(InputColumns input)
    {
        ColumnRef covariate = input.Named(columns.Covariate);
        ColumnRef[] ofFolds = [.. folds.Value.Columns.Select(name => input.Named(new(name, columns.FoldsOption)))];
        return batch =>
        {
            Span<double> marks = batch.Allocate<double>();
            ReadCovariate(batch.Cells(covariate), marks);
            ReadOnlySpan<byte> fold = RowFolds.Of(batch, folds.Value.Basis, Array.ConvertAll(ofFolds, batch.Cells));
            for (int row = 0; row < marks.Length; row++)
                marks[row] = Mark.WithFold(marks[row], fold[row]);
            batch.Store<double>(Marks, marks);
        };
    }

    public override void Save(Slots shard) => shard.Put(Words, [.. words]);

    private static double OfWord(string word) => Mark.OfWord(XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(word)));

    /// <summary>Each cell is a number or a word by itself, so no sample of the rows decides for the others.</summary>
    private void ReadCovariate(Cells cells, Span<double> marks)
    {
        if (!cells.Column.HoldsNumbers || CellNumbers.Read(cells, marks) >= 0)
        {
            DistinctCells.Map(cells, marks, row => OfCell(cells.Slice(row, 1)));
            return;
        }
        foreach (ref double mark in marks)
            mark = Mark.OfNumber(mark);
    }

    private double OfCell(Cells cell)
    {
        Span<double> number = [0];
        if (cell.Column.HoldsNumbers && CellNumbers.Read(cell, number) < 0)
            return Mark.OfNumber(number[0]);
        if (cell.Span.IsNull(0) || plan.Options.Reading.Missing.IsWord(cell.Span[0]))
            return Mark.Missing;
        string word = CellText.ToString(cell, 0);
        lock (words)
        {
            if (words.Count < MostWords)
                words.Add(word);
        }
        return OfWord(word);
    }
}
