using System.Diagnostics;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using Microsoft.Win32.SafeHandles;
using static GenomeAdjust.Tables.Sources.SystemCalls;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// What .NET does not offer for files. Where a system lacks a call, each has a plainer stand-in, or says that it
/// failed.
/// </summary>
internal static unsafe class Posix
{
    private const int CurrentFolder = -100;

    /// <summary>PATH_MAX: realpath writes no more, with its closing zero.</summary>
    private const int LongestPath = 4096;

    private static bool IsUnix => !OperatingSystem.IsWindows();

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Follows links. Null where there is no such file.</summary>
    public static FileIdentity? Identify(string path) =>
        !IsUnix ? IdentifyByName(path)
        : Stat(path, out FileStatus status) == 0 ? Identity(status)
        : null;

    public static FileIdentity? Identify(SafeFileHandle file, string path) =>
        !IsUnix ? IdentifyByName(path)
        : Stat(file, out FileStatus status) == 0 ? Identity(status)
        : null;

    /// <summary>The absolute path with every link resolved, as far as it exists.</summary>
    public static string Resolve(string path)
    {
        path = Path.TrimEndingDirectorySeparator(
            Path.IsPathRooted(path) ? path : Path.Join(Environment.CurrentDirectory, path)
        );
        byte* resolved = stackalloc byte[LongestPath];
        if (IsUnix && RealPath(path, resolved) != null)
            return Marshal.PtrToStringUTF8((nint)resolved)!;
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        path = Path.GetFullPath(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return new FileInfo(path).LinkTarget is null
            ? path
            : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
    }

    /// <summary>
    /// Opens or creates a file, and keeps other runs from it until it is closed. Null only where one of them holds it:
    /// some network file systems have no locks.
    /// </summary>
    public static SafeFileHandle? OpenLocked(string path)
    {
        const int ExclusiveNoWait = 2 | 4;
        const int SharingViolation = unchecked((int)0x80070020);
        try
        {
            // On Windows, sharing no writing is the lock.
            SafeFileHandle file = File.OpenHandle(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.Read | FileShare.Delete
            );
            bool isHeld =
                IsUnix && SystemCalls.Lock(file, ExclusiveNoWait) != 0 && Marshal.GetLastPInvokeError() == WouldBlock;

            // Another run may have renamed the file between our opening and locking it. The lock is then on the wrong
            // file.
            if (!isHeld && Identify(file, path)?.Node == Identify(path)?.Node)
                return file;
            file.Dispose();
            return null;
        }
        catch (IOException e) when (e.HResult == SharingViolation)
        {
            return null;
        }
    }

    /// <summary>Copies within the kernel. Returns the bytes copied, or 0 or less where it could not.</summary>
    public static long CopyRange(SafeFileHandle from, long fromOffset, SafeFileHandle to, long toOffset, long length) =>
        OnNewerLinux(() => CopyFileRange(from, ref fromOffset, to, ref toOffset, (nuint)length, 0));

    /// <summary>Starts to write a range to disk without waiting, so that the final flush finds little left.</summary>
    public static void StartWriteBack(SafeFileHandle file, long offset, long length)
    {
        const int Write = 2;
        if (Platform.IsLinux)
            _ = SyncFileRange(file, offset, length, Write);
    }

    /// <summary>Network file systems report a full disk or quota only here, so the result must not be lost.</summary>
    public static void Flush(SafeFileHandle file)
    {
        const int NotSupported = 22;
        if (!Platform.IsLinux)
            RandomAccess.FlushToDisk(file);
        else if (Sync(file) != 0 && Marshal.GetLastPInvokeError() != NotSupported)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    /// <summary>Makes the renames within a folder durable, where the file system can.</summary>
    public static void FlushFolder(string path)
    {
        if (!Platform.IsLinux || Open(path, 0) is not (>= 0 and var descriptor))
            return;
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        _ = Sync(folder);
    }

    /// <summary>Swaps two folders in one step.</summary>
    public static bool TryExchange(string a, string b)
    {
        const uint Exchange = 2;
        return OnNewerLinux(() => RenameAt(CurrentFolder, a, CurrentFolder, b, Exchange) == 0);
    }

    /// <summary>
    /// The runtime gives the number of a closed standard stream to a file of its own, marked close-on-exec.
    /// </summary>
    public static bool WasInherited(int descriptor) => !IsUnix || Control(descriptor, command: 1) == 0;

    public static SafeFileHandle StandardOutput() => new(IsUnix ? 1 : StandardHandle(-11), ownsHandle: false);

    public static bool CanWrite(string path) => !IsUnix || Access(path, 2) == 0;

    /// <summary>A bind mount has the device of its source, so the mounts themselves are compared.</summary>
    public static bool SameMount(string a, string b) =>
        Identify(a)?.Node.Device == Identify(b)?.Node.Device && MountOf(a) == MountOf(b);

    public static bool TryLink(string existing, string added) => Platform.IsLinux && Link(existing, added) == 0;

    /// <summary>A file in the folder that has no name, so that nothing is left however the process ends.</summary>
    public static SafeFileHandle CreateUnnamed(string folder)
    {
        int unnamedReadWrite =
            0x400000 | 0x80000 | 2 | (RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 0x4000 : 0x10000);
        if (Platform.IsLinux && Open(folder, unnamedReadWrite, 0b110_000_000) is >= 0 and var descriptor)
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
        if (!IsUnix)
        {
            // The stream does not own the handle, and has no buffer to flush.
            using var stream = new FileStream(
                new SafeFileHandle(file.DangerousGetHandle(), ownsHandle: false),
                FileAccess.Write,
                bufferSize: 0
            );
            stream.Write(bytes);
            return;
        }
        while (!bytes.IsEmpty)
        {
            nint written = Write(file, bytes, (nuint)bytes.Length);
            Debug.Assert(written <= bytes.Length, "The system writes no more than it is given.");
            if (written >= 0)
                bytes = bytes[(int)written..];
            else if (Marshal.GetLastPInvokeError() is var error && (error == WouldBlock || error == Interrupted))
                Thread.Sleep(1);
            else
                throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }
    }

    /// <summary>0 where the kernel does not tell, which is before Linux 5.8.</summary>
    private static long MountOf(string path)
    {
        const int MountField = 0x1000;
        return OnNewerLinux(() =>
            StatX(CurrentFolder, path, 0, MountField, out MountStatus status) == 0 ? status.Mount : 0
        );
    }

    /// <summary>The default value on other systems, and where the C library lacks the function.</summary>
    private static T? OnNewerLinux<T>(Func<T> call)
    {
        try
        {
            return Platform.IsLinux ? call() : default;
        }
        catch (EntryPointNotFoundException)
        {
            return default;
        }
    }

    private static FileIdentity Identity(in FileStatus status)
    {
        const int TypeMask = 0xf000;
        const int Regular = 0x8000;
        return new(
            new FileNode(status.Device, status.Inode),
            status.Length,
            status.ModifiedSeconds * 1_000_000_000 + status.ModifiedNanoseconds,
            (status.Mode & TypeMask) == Regular
        );
    }

    /// <summary>
    /// For Windows, where names ignore letter case, and pipes and devices have a prefix of their own.
    /// </summary>
    private static FileIdentity? IdentifyByName(string path)
    {
        static FileNode Node(string name) =>
            new(
                0,
                (long)System.IO.Hashing.XxHash64.HashToUInt64(MemoryMarshal.AsBytes(name.ToUpperInvariant().AsSpan()))
            );

        // Asking a named pipe anything would use up its connection.
        if (path != "" && Path.GetFullPath(path) is ['\\', '\\', '.', '\\', ..] device)
            return new(Node(device), 0, 0, IsRegular: false);
        if (!Path.Exists(path))
            return null;
        FileSystemInfo named = Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path);
        FileSystemInfo info = named.ResolveLinkTarget(returnFinalTarget: true) ?? named;
        return info.Exists
            ? new(
                Node(Path.TrimEndingDirectorySeparator(info.FullName)),
                (info as FileInfo)?.Length ?? 0,
                info.LastWriteTimeUtc.Ticks,
                info is FileInfo
            )
            : null;
    }
}
