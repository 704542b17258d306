using System.Runtime.InteropServices;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// The text of consecutive xz streams, through liblzma. The native binary has that linked in; otherwise the system's
/// copy is used.
/// </summary>
internal sealed unsafe partial class XzStream : ForwardStream
{
    private const string Library = "liblzma.so.5";

    /// <summary>The largest dictionary, and the decoder's own needs.</summary>
    private const long MostMemory = Limits.WindowBytes + (1 << 20);
    private const uint TellUnsupportedCheck = 2;
    private const uint Concatenated = 8;

    private readonly Stream file;
    private readonly byte[] input = GC.AllocateArray<byte>(1 << 13, pinned: true);

    /// <summary>The library keeps no pointer to this, so it may move.</summary>
    private State state;
    private bool fileHasEnded;
    private bool textHasEnded;

    public XzStream(Stream file)
    {
        this.file = file;
        Check(StartDecoder(ref state, MostMemory, Concatenated | TellUnsupportedCheck));
    }

    private enum Step
    {
        Run = 0,
        Finish = 3,
    }

    private enum Status
    {
        Fine = 0,
        End = 1,
        OutOfMemory = 5,
        PastLimit = 6,
    }

    public static bool IsAvailable { get; } = Loads();

    /// <summary>What the decoder holds for the block that it is in.</summary>
    public long BytesHeld => MemoryUsage(ref state);

    protected override int ReadSome(Span<byte> buffer)
    {
        fixed (byte* text = buffer)
        {
            state.NextOut = text;
            state.RoomOut = buffer.Length;
            while (!textHasEnded && state.RoomOut == buffer.Length)
            {
                if (state.BytesIn == 0 && !fileHasEnded)
                {
                    state.NextIn = (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(input, 0);
                    fileHasEnded = (state.BytesIn = file.Read(input)) == 0;
                }
                textHasEnded = Check(Decode(ref state, fileHasEnded ? Step.Finish : Step.Run)) == Status.End;
            }
            return buffer.Length - (int)state.RoomOut;
        }
    }

    protected override void Dispose(bool disposing)
    {
        Free(ref state);
        base.Dispose(disposing);
    }

    private static Status Check(Status status) =>
        status switch
        {
            Status.Fine or Status.End => status,
            Status.OutOfMemory => throw new InsufficientMemoryException(),
            Status.PastLimit => throw new WindowTooLargeException(),
            _ => throw new InvalidDataException(),
        };

    private static bool Loads()
    {
        try
        {
            return Version() > 0;
        }
        catch (DllNotFoundException)
        {
            return false;
        }
    }

    [LibraryImport(Library, EntryPoint = "lzma_version_number")]
    private static partial uint Version();

    [LibraryImport(Library, EntryPoint = "lzma_stream_decoder")]
    private static partial Status StartDecoder(ref State state, long mostMemory, uint flags);

    [LibraryImport(Library, EntryPoint = "lzma_code")]
    private static partial Status Decode(ref State state, Step step);

    [LibraryImport(Library, EntryPoint = "lzma_memusage")]
    private static partial long MemoryUsage(ref State state);

    [LibraryImport(Library, EntryPoint = "lzma_end")]
    private static partial void Free(ref State state);

    /// <summary>A block's dictionary is larger than <see cref="Limits.WindowBytes"/>.</summary>
    internal sealed class WindowTooLargeException : Exception;

    /// <summary>lzma_stream. The fields after these are the library's own, and start as zeros.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 136)]
    private struct State
    {
        public byte* NextIn;
        public nint BytesIn;
        public long TotalIn;
        public byte* NextOut;
        public nint RoomOut;
    }
}
