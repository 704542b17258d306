namespace GenomeAdjust.Tables;

/// <summary>A place between two rows of a table, from which it can be read without reading what comes before.</summary>
/// <param name="Position">In Parquet the number of a row group, and in BGZF the offset of a block.</param>
/// <param name="TextBytes">The text of that block which lies before the cut.</param>
internal readonly record struct Cut(long Position, int TextBytes);

/// <summary>The rows between two cuts. Null stands for the table's start, or its end.</summary>
internal readonly record struct TablePart(Cut? Start, Cut? End)
{
    public bool IsWhole => this == default;
}
