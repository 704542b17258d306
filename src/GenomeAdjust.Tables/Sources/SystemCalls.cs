using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// The functions of the operating system that <see cref="Posix"/> calls. Its only pointers are to the stack.
/// </summary>
internal static unsafe partial class SystemCalls
{
    /// <summary>The runtime's own wrapper of the C library, whose structures are the same on every Unix.</summary>
    private const string Runtime = "libSystem.Native";

    // Every Unix.

    [LibraryImport(Runtime, EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Stat(string path, out FileStatus status);

    [LibraryImport(Runtime, EntryPoint = "SystemNative_FStat")]
    public static partial int Stat(SafeFileHandle file, out FileStatus status);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte* RealPath(string path, byte* resolved);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Access(string path, int mode);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    public static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nuint length);

    // Linux.

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags, int mode = 0);

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Link(string existing, string added);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    public static partial int SyncFileRange(SafeFileHandle file, long offset, long length, uint flags);

    // Newer Linux. The kernel may refuse these, and an old C library may not have them.

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int StatX(int folder, string path, int flags, uint mask, out MountStatus status);

    [LibraryImport("libc", EntryPoint = "renameat2", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int RenameAt(int fromFolder, string from, int toFolder, string to, uint flags);

    [LibraryImport("libc", EntryPoint = "copy_file_range")]
    public static partial nint CopyFileRange(
        SafeFileHandle from,
        ref long fromOffset,
        SafeFileHandle to,
        ref long toOffset,
        nuint length,
        uint flags
    );

    // Windows.

    [LibraryImport("kernel32", EntryPoint = "GetStdHandle")]
    public static partial nint StandardHandle(int which);

    /// <summary>The fields of the runtime's FileStatus that are used, with room for it to grow.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public readonly struct FileStatus
    {
        [FieldOffset(4)]
        public readonly int Mode;

        [FieldOffset(16)]
        public readonly long Length;

        [FieldOffset(40)]
        public readonly long ModifiedSeconds;

        [FieldOffset(48)]
        public readonly long ModifiedNanoseconds;

        [FieldOffset(88)]
        public readonly long Device;

        [FieldOffset(104)]
        public readonly long Inode;
    }

    /// <summary>struct statx, whose layout is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public readonly struct MountStatus
    {
        [FieldOffset(144)]
        public readonly long Mount;
    }
}
