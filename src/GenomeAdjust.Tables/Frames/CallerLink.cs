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
/// The connection to a Python or R process that holds data frames. The program speaks, one thread at a time, and the
/// caller only answers. So the caller needs no threads, and converts just the cells that it is asked for.
/// </summary>
internal sealed class CallerLink(Stream socket)
{
    /// <summary>Held from a note to the end of what belongs to it.</summary>
    public Lock Turn { get; } = new();

    /// <summary>A note starts with two doubles, which R reads best: its kind, and the bytes of its content.</summary>
    public void Send(Note note, ReadOnlySpan<byte> content) =>
        Write([.. MemoryMarshal.AsBytes<double>([(int)note, content.Length]), .. content]);

    public void Send(Note note, params ReadOnlySpan<double> numbers) => Send(note, MemoryMarshal.AsBytes(numbers));

    public void Send(Note note, JsonNode content) => Send(note, Encoding.UTF8.GetBytes(content.ToJsonString()));

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            socket.Write(bytes);
        }
        catch (IOException e)
        {
            throw new CallerGone(e);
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
            throw new CallerGone(e);
        }
    }

    public int ReadCount()
    {
        Span<int> count = [0];
        Read(count);
        return count[0];
    }
}

/// <summary>This is no <see cref="Fault"/>, since a look at a column would pass over one of those.</summary>
internal sealed class CallerGone(Exception cause) : Exception("The caller has gone.", cause);
