using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>Whole lines of a text file.</summary>
/// <param name="bytes">The buffer, which the chunk takes over.</param>
/// <param name="lines">Where they lie in it. They end in a line end.</param>
/// <param name="offset">Where they start in the decoded text.</param>
/// <param name="previousEnd">The number of rows in the chunks before, once those are split into lines.</param>
internal sealed class TextChunk(ByteBuffer bytes, Range lines, long offset, Task<long> previousEnd) : IDisposable
{
    private readonly TaskCompletionSource<long> end = new();
    private bool? isAscii;

    public Memory<byte> Text { get; } = bytes.Memory[lines];

    public long Offset => offset;

    public long FileBytes { get; init; }

    /// <summary>1 where the file's last line has no line end, and one was added.</summary>
    public int SuppliedBytes { get; init; }

    public Task<long> End => end.Task;

    public bool IsAscii => isAscii ??= System.Text.Ascii.IsValid(Text.Span);

    /// <summary>
    /// Passes on the count of rows to the next chunk, and returns the number of this one's first row.
    /// </summary>
    public long Number(int rows)
    {
        long first = previousEnd.Result;
        end.TrySetResult(first + rows);
        return first;
    }

    public void Dispose() => bytes.Dispose();
}
