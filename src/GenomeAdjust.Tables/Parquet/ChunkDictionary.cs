using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>The dictionary of a column in the row group that is being written.</summary>
internal sealed class ChunkDictionary(Column column) : IDisposable
{
    private readonly DistinctWords words = new();
    private readonly List<int> indexOfWord = [];

    public DistinctValues Entries { get; } = new();

    /// <summary>The index of each value. Those that are new are added.</summary>
    public int[] Enter(DistinctValues values) =>
        [.. Enumerable.Range(0, values.Count).Select(i => Entries.Add(values[i]))];

    /// <summary>The same for <see cref="ShortValues"/>.</summary>
    public int[] Enter(DistinctWords values)
    {
        int[] indexes = new int[values.Count];
        words.Add(values.Words, indexes);
        foreach (ulong word in words.Words[indexOfWord.Count..])
            indexOfWord.Add(Entries.Add(ShortValues.BytesOf(word, column)));
        foreach (ref int index in indexes.AsSpan())
            index = indexOfWord[index];
        return indexes;
    }

    public void Dispose()
    {
        words.Dispose();
        Entries.Dispose();
    }
}
