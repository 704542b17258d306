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
    private readonly DistinctValues? distinct;
    private readonly Scratch<int> numbers;

    /// <summary>For each distinct value, its index in the dictionary. Null for a plain page.</summary>
    private int[]? indexes;

    public PageDraft(Cells cells, Batch batch)
    {
        values = new PageValues(cells, batch);
        PlainBytes = values.PlainBytes;
        numbers = batch.Own(Scratch.Of<int>(values.Present.Count));
        DistinctValues found = batch.Own(new DistinctValues());
        if (cells.Column.Kind != Kind.Boolean && TryNumber(values.Present, found, numbers.Span))
            distinct = found;
    }

    public long PlainBytes { get; }

    /// <summary>
    /// False where the values repeat too seldom, or the dictionary would be empty or overfull. The page is then plain.
    /// </summary>
    public bool TryEnter(DistinctValues dictionary)
    {
        if (
            distinct is null
            || dictionary.Count + distinct.Count == 0
            || dictionary.Bytes + distinct.Bytes > DictionaryBytes
        )
            return false;
        indexes = new int[distinct.Count];
        for (int value = 0; value < indexes.Length; value++)
            indexes[value] = dictionary.Add(distinct[value]);
        return true;
    }

    public EncodedPage Encode()
    {
        if (indexes is null)
            return PageEncoder.Plain(values);
        foreach (ref int number in numbers.Span)
            number = indexes[number];
        return PageEncoder.Indexed(values, numbers.Memory, indexes.DefaultIfEmpty().Max() + 1);
    }

    /// <summary>
    /// Gives up after the first rows where next to none repeat, as in a column of measurements or ids.
    /// </summary>
    private static bool TryNumber(Cells cells, DistinctValues distinct, Span<int> numbers)
    {
        // Alleles are mostly one letter, and need no hash.
        Span<int> ofLetter = stackalloc int[256];
        ofLetter.Fill(-1);
        CellSpan span = cells.Span;
        ReadOnlySpan<byte> last = [];
        for (int row = 0; row < numbers.Length; row++)
        {
            ReadOnlySpan<byte> value = span[row];
            if (value is [var letter])
                numbers[row] = ofLetter[letter] >= 0 ? ofLetter[letter] : ofLetter[letter] = distinct.Add(value);
            else
                numbers[row] = row > 0 && value.SequenceEqual(last) ? numbers[row - 1] : distinct.Add(value);
            last = value;
            if (row == TrialRows && distinct.Count > 0.97 * TrialRows)
                return false;
        }
        return distinct.Count <= 0.75 * numbers.Length;
    }
}
