using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// libdeflate, which compresses whole blocks in half the time of .NET's streams. The native binary has it linked in.
/// One that was built without it uses the system's copy, where there is one.
/// </summary>
internal static unsafe partial class LibDeflate
{
    private const string Library = "libdeflate.so.0";

    public static bool IsAvailable { get; } = !RuntimeFeature.IsDynamicCodeSupported && Loads();

    /// <summary>
    /// Inflates consecutive gzip members, and checks their sums. False unless they fill the text exactly.
    /// </summary>
    public static bool TryInflate(ReadOnlySpan<byte> members, Span<byte> text)
    {
        nint inflater = Allocated(NewInflater());
        try
        {
            while (
                !members.IsEmpty
                && Inflate(inflater, members, members.Length, text, text.Length, out nint read, out nint written) == 0
            )
            {
                members = members[(int)read..];
                text = text[(int)written..];
            }
            return members.IsEmpty && text.IsEmpty;
        }
        finally
        {
            FreeInflater(inflater);
        }
    }

    private static nint Allocated(nint state) => state != 0 ? state : throw new InsufficientMemoryException();

    private static bool Loads()
    {
        try
        {
            FreeInflater(NewInflater());
            return true;
        }
        catch (DllNotFoundException)
        {
            return false;
        }
    }

    [LibraryImport(Library, EntryPoint = "libdeflate_alloc_decompressor")]
    private static partial nint NewInflater();

    [LibraryImport(Library, EntryPoint = "libdeflate_free_decompressor")]
    private static partial void FreeInflater(nint inflater);

    [LibraryImport(Library, EntryPoint = "libdeflate_gzip_decompress_ex")]
    private static partial int Inflate(
        nint inflater,
        ReadOnlySpan<byte> member,
        nint length,
        Span<byte> text,
        nint room,
        out nint read,
        out nint written
    );

    [LibraryImport(Library, EntryPoint = "libdeflate_alloc_compressor")]
    private static partial nint NewDeflater(int level);

    [LibraryImport(Library, EntryPoint = "libdeflate_free_compressor")]
    private static partial void FreeDeflater(nint deflater);

    [LibraryImport(Library, EntryPoint = "libdeflate_deflate_compress")]
    private static partial nint Deflate(nint deflater, ReadOnlySpan<byte> text, nint length, Span<byte> to, nint room);

    /// <summary>Compresses blocks on one thread.</summary>
    public sealed class Deflater(int level) : IDisposable
    {
        private readonly nint state = Allocated(NewDeflater(level));

        /// <summary>Returns the compressed size.</summary>
        public int Compress(ReadOnlySpan<byte> text, Span<byte> room) =>
            Deflate(state, text, text.Length, room, room.Length) is > 0 and var size
                ? (int)size
                : throw new InvalidOperationException("A compressed block outgrew its room.");

        public void Dispose() => FreeDeflater(state);
    }
}
