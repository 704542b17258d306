using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Frames;

/// <summary>What the program tells the caller. docs/architecture.md has the content of each.</summary>
internal enum Note
{
    Ready = 1,
    Read,
    Table,
    Cells,
    Document,
    Done,
    Failed,
}

/// <summary>
/// The connection to a Python or R process that holds data frames. The program speaks, from any thread, and the caller
/// only answers, in order. So the caller needs no threads, and converts just the cells that it is asked for.
/// </summary>
internal sealed class CallerLink(Stream socket)
{
    private readonly Lock sending = new();

    /// <summary>That of the last question. It is true once the answer is read, and false if that has failed.</summary>
    private Task<bool> lastAnswer = Task.FromResult(true);

    /// <summary>A note starts with two doubles, which R reads best: its kind, and the bytes of its content.</summary>
    public void Send(Note note, ReadOnlySpan<byte> content = default, ReadOnlySpan<byte> cells = default)
    {
        try
        {
            lock (sending)
            {
                socket.Write([.. MemoryMarshal.AsBytes<double>([(int)note, content.Length]), .. content]);
                socket.Write(cells);
            }
        }
        catch (IOException e)
        {
            throw new LinkBroken(e);
        }
    }

    public void Send(Note note, JsonNode content) => Send(note, Encoding.UTF8.GetBytes(content.ToJsonString()));

    /// <summary>
    /// Asks for cells, and reads them once the earlier answers are read. Meanwhile the caller is kept busy.
    /// </summary>
    public T Ask<T>(ReadOnlySpan<double> question, Func<T> readAnswer)
    {
        var answer = new TaskCompletionSource<bool>();
        Task<bool> before;
        try
        {
            lock (sending)
            {
                (before, lastAnswer) = (lastAnswer, answer.Task);
                Send(Note.Read, MemoryMarshal.AsBytes(question));
            }
            T cells = before.Result ? readAnswer() : throw new LinkBroken(null);
            answer.SetResult(true);
            return cells;
        }
        catch (Exception e) when (e is not LinkBroken)
        {
            // The caller may be stuck in the rest of its answer, where it could not hear of the failure.
            throw new LinkBroken(e);
        }
        finally
        {
            answer.TrySetResult(false);
        }
    }

    public void Read<T>(Span<T> values)
        where T : unmanaged
    {
        try
        {
            socket.ReadExactly(MemoryMarshal.AsBytes(values));
        }
        catch (IOException e)
        {
            throw new LinkBroken(e);
        }
    }

    public int ReadCount()
    {
        Span<int> count = [0];
        Read(count);
        return count[0];
    }
}

/// <summary>
/// The caller has gone, or an answer could not be taken. This is no <see cref="Fault"/>, since a look at a column would
/// pass over one of those.
/// </summary>
internal sealed class LinkBroken(Exception? cause) : Exception("The connection to the caller is broken.", cause);
