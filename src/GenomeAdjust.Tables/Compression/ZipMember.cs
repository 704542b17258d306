using System.IO.Compression;
using System.IO.Hashing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Compression;

/// <summary>A file in a zip archive. Its checksum is compared at its end, which .NET leaves undone.</summary>
internal sealed class ZipMember(ZipArchiveEntry entry) : ForwardStream
{
    private readonly Stream content = entry.Open();
    private readonly Crc32 checksum = new();

    public Action? BeforeReading { get; init; }

    /// <summary>Whether a zip archive holds just one file, and that without a password.</summary>
    public static bool IsAlone(Source file)
    {
        try
        {
            using var stream = new SourceStream(file);
            return FilesIn(stream) is [{ IsEncrypted: false }];
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return false;
        }
    }

    public static ZipMember Only(Stream archive) => new(FilesIn(archive)[0]);

    protected override int ReadSome(Span<byte> buffer)
    {
        BeforeReading?.Invoke();
        int count = content.Read(buffer);
        checksum.Append(buffer[..count]);
        return count > 0 || (Position == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32)
            ? count
            : throw new InvalidDataException($"the checksum of {entry.FullName} is wrong");
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Folders have entries too, and macOS adds one with its notes on each file.</summary>
    private static ZipArchiveEntry[] FilesIn(Stream archive) =>
        [
            .. new ZipArchive(archive).Entries.Where(entry =>
                entry.Name != "" && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal)
            ),
        ];
}
