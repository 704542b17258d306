using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// The Linux calls that .NET does not offer. Elsewhere each has a plainer stand-in, or says that it failed.
/// The only pointers are to buffers on the stack, which have the sizes that the kernel's interface fixes.
/// </summary>
internal static unsafe partial class Posix
{
    private const int CurrentFolder = -100;
    private const int EmptyPath = 0x1000;
    private const int WouldBlock = 11;

    /// <summary>PATH_MAX: realpath writes no more, with its closing zero.</summary>
    private const int LongestPath = 4096;

    /// <summary>Follows links. Null where there is no such file.</summary>
    public static FileIdentity? Identify(string path)
    {
        if (OperatingSystem.IsLinux())
            return Status(CurrentFolder, path, 0);
        FileSystemInfo named = Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path);
        if (!named.Exists)
            return null;
        FileSystemInfo info = named.ResolveLinkTarget(returnFinalTarget: true) ?? named;
        long node = (long)System.IO.Hashing.XxHash64.HashToUInt64(MemoryMarshal.AsBytes(info.FullName.AsSpan()));
        return new(
            new FileNode(0, node),
            (info as FileInfo)?.Length ?? 0,
            info.LastWriteTimeUtc.Ticks,
            info is FileInfo
        );
    }

    public static FileIdentity? Identify(SafeFileHandle file, string path) =>
        OperatingSystem.IsLinux() ? Status((int)file.DangerousGetHandle(), "", EmptyPath) : Identify(path);

    /// <summary>The absolute path with every link resolved, as far as it exists.</summary>
    public static string Resolve(string path)
    {
        path = Path.TrimEndingDirectorySeparator(
            Path.IsPathRooted(path) ? path : Path.Join(Environment.CurrentDirectory, path)
        );
        byte* resolved = stackalloc byte[LongestPath];
        if (OperatingSystem.IsLinux() && RealPath(path, resolved) != null)
            return Marshal.PtrToStringUTF8((nint)resolved)!;
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        path = Path.GetFullPath(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return new FileInfo(path).LinkTarget is null
            ? path
            : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
    }

    /// <summary>False only where another process holds the lock: some network file systems have no locks.</summary>
    public static bool TryLock(SafeFileHandle file)
    {
        const int ExclusiveNoWait = 2 | 4;
        return !OperatingSystem.IsLinux()
            || Lock(file, ExclusiveNoWait) == 0
            || Marshal.GetLastPInvokeError() != WouldBlock;
    }

    /// <summary>Copies within the kernel. Returns the bytes copied, or 0 or less where it could not.</summary>
    public static long CopyRange(SafeFileHandle from, long fromOffset, SafeFileHandle to, long toOffset, long length) =>
        OperatingSystem.IsLinux() ? CopyFileRange(from, &fromOffset, to, &toOffset, (nuint)length, 0) : 0;

    /// <summary>Starts to write a range to disk without waiting, so that the final flush finds little left.</summary>
    public static void StartWriteBack(SafeFileHandle file, long offset, long length)
    {
        const int Write = 2;
        if (OperatingSystem.IsLinux())
            _ = SyncFileRange(file, offset, length, Write);
    }

    /// <summary>Network file systems report a full disk or quota only here, so the result must not be lost.</summary>
    public static void Flush(SafeFileHandle file)
    {
        const int NotSupported = 22;
        if (!OperatingSystem.IsLinux())
            RandomAccess.FlushToDisk(file);
        else if (Sync(file) != 0 && Marshal.GetLastPInvokeError() != NotSupported)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    /// <summary>Makes the renames within a folder durable, where the file system can.</summary>
    public static void FlushFolder(string path)
    {
        if (!OperatingSystem.IsLinux() || Open(path, 0) is not (>= 0 and var descriptor))
            return;
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        _ = Sync(folder);
    }

    /// <summary>Swaps two folders in one step.</summary>
    public static bool TryExchange(string a, string b)
    {
        const uint Exchange = 2;
        return OperatingSystem.IsLinux() && RenameAt(CurrentFolder, a, CurrentFolder, b, Exchange) == 0;
    }

    /// <summary>
    /// The runtime gives the number of a closed standard stream to a file of its own, marked close-on-exec.
    /// </summary>
    public static bool WasInherited(int descriptor) =>
        !OperatingSystem.IsLinux() || Control(descriptor, command: 1) == 0;

    public static bool CanWrite(string path) => !OperatingSystem.IsLinux() || Access(path, 2) == 0;

    /// <summary>A bind mount has the device of its source, so the mounts themselves are compared.</summary>
    public static bool SameMount(string a, string b) =>
        Identify(a)?.Node.Device == Identify(b)?.Node.Device && MountOf(a) == MountOf(b);

    public static bool TryLink(string existing, string added) =>
        OperatingSystem.IsLinux() && Link(existing, added) == 0;

    /// <summary>A file in the folder that has no name, so that nothing is left however the process ends.</summary>
    public static SafeFileHandle CreateUnnamed(string folder)
    {
        int unnamedReadWrite =
            0x400000 | 0x80000 | 2 | (RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 0x4000 : 0x10000);
        if (OperatingSystem.IsLinux() && Open(folder, unnamedReadWrite, 0b110_000_000) is >= 0 and var descriptor)
            return new SafeFileHandle(descriptor, ownsHandle: true);
        string path = Path.Join(folder, $".genomeadjust-{Guid.NewGuid():N}");
        SafeFileHandle file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }

    /// <summary>False where the file ends first.</summary>
    public static bool TryReadAll(SafeFileHandle file, long offset, Span<byte> destination)
    {
        for (int done = 0, read; done < destination.Length; done += read)
        {
            if ((read = RandomAccess.Read(file, destination[done..], offset + done)) == 0)
                return false;
        }
        return true;
    }

    /// <summary>Writes at a descriptor's own position. Unlike the console's stream, it reports a closed pipe.</summary>
    public static void WriteAll(SafeFileHandle file, ReadOnlySpan<byte> bytes)
    {
        const int Interrupted = 4;
        while (!bytes.IsEmpty)
        {
            nint written = Write(file, bytes, (nuint)bytes.Length);
            Debug.Assert(written <= bytes.Length, "The system writes no more than it is given.");
            if (written >= 0)
                bytes = bytes[(int)written..];
            else if (Marshal.GetLastPInvokeError() is WouldBlock or Interrupted)
                Thread.Sleep(1);
            else
                throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }
    }

    private static long MountOf(string path)
    {
        const int MountField = 0x1000;
        FileStatus status;
        return OperatingSystem.IsLinux() && StatX(CurrentFolder, path, 0, MountField, &status) == 0 ? status.Mount : 0;
    }

    private static FileIdentity? Status(int folder, string path, int flags)
    {
        const int BasicFields = 0x7ff;
        const int TypeMask = 0xf000;
        const int Regular = 0x8000;
        FileStatus status;
        Debug.Assert(sizeof(FileStatus) == 256, "The kernel fills all 256 bytes of struct statx.");
        if (StatX(folder, path, flags, BasicFields, &status) != 0)
            return null;
        return new(
            new FileNode(status.Device, status.Inode),
            status.Length,
            status.ModifiedSeconds * 1_000_000_000 + status.ModifiedNanoseconds,
            (status.Mode & TypeMask) == Regular
        );
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int StatX(int folder, string path, int flags, uint mask, FileStatus* status);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial byte* RealPath(string path, byte* resolved);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags, int mode = 0);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);

    [LibraryImport("libc", EntryPoint = "renameat2", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int RenameAt(int fromFolder, string from, int toFolder, string to, uint flags);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Lock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Sync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nuint length);

    [LibraryImport("libc", EntryPoint = "copy_file_range")]
    private static partial nint CopyFileRange(
        SafeFileHandle from,
        long* fromOffset,
        SafeFileHandle to,
        long* toOffset,
        nuint length,
        uint flags
    );

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncFileRange(SafeFileHandle file, long offset, long length, uint flags);

    /// <summary>The fields of struct statx that are used. Its layout is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly struct FileStatus
    {
        [FieldOffset(28)]
        public readonly ushort Mode;

        [FieldOffset(32)]
        public readonly long Inode;

        [FieldOffset(40)]
        public readonly long Length;

        [FieldOffset(112)]
        public readonly long ModifiedSeconds;

        [FieldOffset(120)]
        public readonly uint ModifiedNanoseconds;

        [FieldOffset(136)]
        public readonly long Device;

        [FieldOffset(144)]
        public readonly long Mount;
    }
}
