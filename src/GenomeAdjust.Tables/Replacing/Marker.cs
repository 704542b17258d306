using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// An empty file in a hidden subfolder that says that this program wrote a table. Its name is the hash of the table's
/// path, and then what the table was like; on disk it also has the table's time. A list would be simpler, but Polars
/// takes every file that is not empty for a table, and a list outside the folder would not move with it.
/// </summary>
internal static class Marker
{
    public const string Folder = ".genomeadjust";

    private const string OriginStart = ".from.";

    /// <summary>So much of each end of a file on disk is hashed. Hashing all would double the time of a job.</summary>
    private const int EndBytes = 64 << 10;

    /// <summary>One that says nothing of the content, as all of release 1.1.0 do.</summary>
    public static string Plain(string file) =>
        Path.Join(Folder, Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(file.Replace('\\', '/')))));

    /// <summary>Some markers, by the <see cref="Plain"/> one of their table.</summary>
    public static ILookup<string, string> ByTable(IEnumerable<string> markers) =>
        markers.ToLookup(marker => Path.Join(Folder, Path.GetFileName(marker).Split('.')[0]));

    public static string OnDisk(string folder, string file)
    {
        using Source table = FileSource.At(Path.Join(folder, file), Path.GetTempPath());
        int end = (int)Math.Min(table.Length, EndBytes);
        var ends = new XxHash3();
        ends.Append(table.Read(0, end));
        ends.Append(table.Read(table.Length - end, end));
        return $"{Plain(file)}.{table.Length}.{ends.GetCurrentHashAsUInt64():x}";
    }

    /// <summary>
    /// A further one for the table of a single input, which says where that lay, as seen from the folder.
    /// </summary>
    public static string OfOrigin(string file, string input) =>
        $"{Plain(file)}{OriginStart}{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(input)):x}";

    public static bool IsOfOrigin(string marker) => marker.Contains(OriginStart, StringComparison.Ordinal);

    public static string InBucket(StoredObject table, string file) => $"{Plain(file)}.{table.Identity.Modified:x}";

    public static TableState StateOnDisk(string folder, string file, string marker)
    {
        if (marker == Plain(file))
            return StateByTime(folder, file, marker);
        var table = new FileInfo(Path.Join(folder, file));
        bool hasItsTime = table.LastWriteTimeUtc == File.GetLastWriteTimeUtc(Path.Join(folder, marker));
        return marker != OnDisk(folder, file) ? TableState.Changed
            : hasItsTime || table.Length <= 2 * EndBytes ? TableState.Unchanged
            : TableState.Unknown;
    }

    /// <summary>Earlier releases wrote their record of a table after the table.</summary>
    public static TableState StateByTime(string folder, string file, string record) =>
        File.GetLastWriteTimeUtc(Path.Join(folder, file)) <= File.GetLastWriteTimeUtc(Path.Join(folder, record))
            ? TableState.Unchanged
            : TableState.Unknown;

    public static TableState StateInBucket(StoredObject table, string file, string[] markers) =>
        markers.Contains(InBucket(table, file)) ? TableState.Unchanged
        : markers.Any(marker => Path.GetFileName(marker).Split('.') is [_, _]) ? TableState.Changed
        : TableState.Unknown;
}
