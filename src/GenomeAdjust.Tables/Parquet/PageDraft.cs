using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// A column of a batch on its way to a page. A dictionary serves a whole row group, but batches are encoded in
/// parallel. So each first numbers its own distinct values, and only those are then entered in the dictionary, in
/// order.
/// </summary>
internal sealed class PageDraft
{
    private const int DictionaryBytes = 1 << 20;
    private const int TrialRows = 1024;
    private readonly PageValues values;
    private readonly Repeats? repeats;
    private readonly Scratch<int> numbers;

    /// <summary>For each distinct value, its index in the dictionary. Null for a plain page.</summary>
    private int[]? indexes;

    public PageDraft(Cells cells, Batch batch)
    {
        values = new PageValues(cells, batch);
        PlainBytes = values.PlainBytes;
        numbers = batch.Own(Scratch.Of<int>(values.Present.Count));
        if (cells.Column.Kind != Kind.Boolean)
            repeats = ShortValues.AreAll(values.Present) ? NumberWords(batch) : NumberValues(batch);
    }

    public long PlainBytes { get; }

    /// <summary>
    /// False where the values repeat too seldom, or the dictionary would be empty or overfull. The page is then plain.
    /// </summary>
    public bool TryEnter(ChunkDictionary dictionary)
    {
        if (
            repeats is null
            || dictionary.Entries.Count + repeats.Count == 0
            || dictionary.Entries.Bytes + repeats.Bytes > DictionaryBytes
        )
            return false;
        indexes = repeats.EnterIn(dictionary);
        return true;
    }

    public EncodedPage Encode()
    {
        if (indexes is null)
            return PageEncoder.Plain(values);
        ReadOnlySpan<int> indexOf = indexes;
        foreach (ref int number in numbers.Span)
            number = indexOf[number];
        return PageEncoder.Indexed(values, numbers.Memory, indexes is [] ? 1 : indexes.Max() + 1);
    }

    private Repeats? NumberWords(Batch batch)
    {
        DistinctWords distinct = batch.Own(new DistinctWords());
        int Add(Cells cells, Span<int> numbers)
        {
            using Scratch<ulong> words = Scratch.Of<ulong>(cells.Count);
            ShortValues.Pack(cells, words.Span);
            distinct.Add(words.Span, numbers);
            return distinct.Count;
        }

        if (!TryNumber(Add))
            return null;
        long bytes = 0;
        foreach (ulong word in distinct.Words)
            bytes += ShortValues.LengthOf(word, values.Present.Column) + DistinctValues.BytesBeside;
        return new(distinct.Count, bytes, dictionary => dictionary.Enter(distinct));
    }

    private Repeats? NumberValues(Batch batch)
    {
        DistinctValues distinct = batch.Own(new DistinctValues());
        int Add(Cells cells, Span<int> numbers)
        {
            CellSpan span = cells.Span;
            for (int row = 0; row < numbers.Length; row++)
                numbers[row] =
                    row > 0 && span[row].SequenceEqual(span[row - 1]) ? numbers[row - 1] : distinct.Add(span[row]);
            return distinct.Count;
        }

        return TryNumber(Add) ? new(distinct.Count, distinct.Bytes, dictionary => dictionary.Enter(distinct)) : null;
    }

    /// <summary>
    /// Gives up after the first rows where next to none repeat, as in a column of measurements or ids.
    /// <paramref name="add"/> numbers some cells, and returns how many distinct values it has met in all.
    /// </summary>
    private bool TryNumber(Func<Cells, Span<int>, int> add)
    {
        Cells all = values.Present;
        int trial = Math.Min(all.Count, TrialRows + 1);
        if (add(all.Slice(0, trial), numbers.Span[..trial]) > 0.97 * TrialRows)
            return false;
        return add(all.Slice(trial, all.Count - trial), numbers.Span[trial..]) <= 0.75 * all.Count;
    }

    /// <summary>The distinct values of a page, and how they get their indexes in a dictionary.</summary>
    private sealed record Repeats(int Count, long Bytes, Func<ChunkDictionary, int[]> EnterIn);
}
