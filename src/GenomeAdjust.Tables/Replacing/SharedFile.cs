using System.IO.Hashing;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// A staged file of which several processes each write one share. The shares meet only at multiples of a megabyte, so
/// no page of a network file system has two writers.
/// </summary>
/// <param name="path">Where it is staged.</param>
/// <param name="name">What messages call it.</param>
internal sealed class SharedFile(string path, string name)
{
    private const long Step = 1 << 20;
    private const int Samples = 16;
    private const int SampleBytes = 4096;

    /// <summary>One of the shares of some bytes. The last reaches to the end of the file, wherever that is.</summary>
    public static ByteRange Share(int number, int shares, long bytes)
    {
        long Start(int share) => (long)((Int128)bytes * share / shares) / Step * Step;
        return new(Start(number), (number + 1 < shares ? Start(number + 1) : long.MaxValue) - Start(number));
    }

    /// <summary>The last share also cuts off whatever an earlier run has left after its start.</summary>
    public Sink Open(ByteRange share) =>
        StorageFaults.Guard(name, () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            SafeFileHandle file = OpenHandle(FileMode.OpenOrCreate, FileAccess.Write);
            if (share.End == long.MaxValue)
                RandomAccess.SetLength(file, share.Offset);
            return FileSink.From(share.Offset, file, name);
        });

    /// <summary>
    /// A hash of the extent of a share and of pieces all over it. It changes where another run has removed, cut or
    /// rewritten the file. Its time of change would not do, since the other shares change that too.
    /// </summary>
    public string Sample(ByteRange share)
    {
        try
        {
            using SafeFileHandle file = OpenHandle(FileMode.Open, FileAccess.Read);
            long length = Math.Clamp(RandomAccess.GetLength(file) - share.Offset, 0, share.Length);
            var hash = new XxHash128(length);
            byte[] piece = new byte[Math.Min(SampleBytes, length)];
            for (int sample = 0; sample <= Samples; sample++)
            {
                if (Posix.TryReadAll(file, share.Offset + (length - piece.Length) * sample / Samples, piece))
                    hash.Append(piece);
            }
            return Convert.ToHexStringLower(hash.GetCurrentHash());
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            return "absent";
        }
    }

    private SafeFileHandle OpenHandle(FileMode mode, FileAccess access) =>
        File.OpenHandle(path, mode, access, FileShare.ReadWrite | FileShare.Delete);
}
