using System.Collections.Concurrent;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// The decompressed text of a job's inputs, kept from its first pass for the later ones. It lies in a file without a
/// name, and so in the system's cache. An input for which there is no room, or no disk, is decompressed again.
/// </summary>
internal sealed class KeptText : IDisposable
{
    private readonly ConcurrentDictionary<Source, ConcurrentDictionary<int, Place?>> inputs = [];
    private SafeFileHandle? file;
    private long room;
    private long used;
    private bool isComplete;

    /// <summary>Until this is called, nothing is kept.</summary>
    public void Allow(string folder, long bytes)
    {
        try
        {
            (file, room) = (file ?? Posix.CreateUnnamed(folder), bytes);
        }
        catch (Exception e) when (e is Fault || StorageFaults.Include(e))
        {
            // The job does not depend on this folder.
        }
    }

    /// <summary>Says that every flow of <see cref="Keep"/> has run to its end.</summary>
    public void Complete() => isComplete = true;

    /// <summary>Passes the pieces on, and keeps a copy of each.</summary>
    public Flow<TextPiece> Keep(Source input, Flow<TextPiece> pieces)
    {
        if (file is null)
            return pieces;
        ConcurrentDictionary<int, Place?> places = inputs[input] = [];
        return pieces.Then(
            "keep text",
            (piece, number) =>
            {
                places[number] = Write(piece);
                return piece;
            }
        );
    }

    /// <summary>The same pieces again, or null where not all were kept.</summary>
    public Flow<TextPiece>? Replay(Source input) =>
        isComplete && inputs.TryGetValue(input, out var places) && !places.Values.Contains(null)
            ? Flow.From("read", Enumerable.Range(0, places.Count).Select(number => Read(input, places[number]!)))
            : null;

    public void Dispose() => file?.Dispose();

    private Place? Write(TextPiece piece)
    {
        int length = piece.Text.Length;
        long offset = Interlocked.Add(ref used, length) - length;
        if (offset + length > room)
            return null;
        try
        {
            RandomAccess.Write(file!, piece.Text, offset);
            return new Place(offset, length, piece.FileEnd);
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            room = 0;
            return null;
        }
    }

    private TextPiece Read(Source input, Place place) =>
        new(
            TextPiece.Buffer(
                place.Length,
                text =>
                    Posix.TryReadAll(file!, place.Offset, text)
                        ? text.Length
                        : throw Fault.Storage($"The temporary copy of {input.Name} has lost data.")
            ),
            place.FileEnd
        );

    private sealed record Place(long Offset, int Length, long FileEnd);
}
