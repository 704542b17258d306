using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>
/// Says which files of an output folder this program wrote. Each has an empty marker in a hidden subfolder, named by
/// the hash of its path. A list would be simpler, but Polars takes every file that is not empty for a table, and a list
/// outside the folder would not move with it.
/// </summary>
internal static class OwnFiles
{
    public const string Success = "_SUCCESS";
    private const string Markers = ".genomeadjust";

    /// <summary>The list that release 1.0.0 kept.</summary>
    private const string List = "_genomeadjust.json";

    public static string MarkerOf(string file) =>
        Path.Join(Markers, Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(file.Replace('\\', '/')))));

    public static Fault Foreign(string file) =>
        Fault.Usage(
            $"{file} was not written by genomeadjust, and would be replaced. Move it, or write to another folder."
        );

    /// <summary>The tables that this program wrote in a folder, as paths within it.</summary>
    public static HashSet<string> Tables(string folder)
    {
        HashSet<string> markers = [.. FilesIn(folder, Markers)];
        return
        [
            .. markers.Count == 0 ? [] : FilesIn(folder, "").Where(file => markers.Contains(MarkerOf(file))),
            .. Listed(folder),
        ];
    }

    /// <summary>The files that record them.</summary>
    public static HashSet<string> Bookkeeping(string folder) => [Success, List, .. FilesIn(folder, Markers)];

    private static IEnumerable<string> FilesIn(string folder, string subfolder) =>
        Directory.Exists(Path.Join(folder, subfolder))
            ? Directory
                .EnumerateFiles(
                    Path.Join(folder, subfolder),
                    "*",
                    new EnumerationOptions
                    {
                        RecurseSubdirectories = true,
                        AttributesToSkip = FileAttributes.ReparsePoint,
                    }
                )
                .Select(file => Path.GetRelativePath(folder, file))
            : [];

    private static string[] Listed(string folder)
    {
        try
        {
            return
            [
                .. (JsonNode.Parse(File.ReadAllBytes(Path.Join(folder, List)))?["files"] as JsonArray ?? [])
                    .Select(file => (string?)file)
                    .OfType<string>()
                    .Where(file => !Path.IsPathRooted(file) && InputSet.IsWithin(Path.Join(folder, file), folder)),
            ];
        }
        catch (Exception e)
            when (e is FileNotFoundException or DirectoryNotFoundException or JsonException or InvalidOperationException
            )
        {
            return [];
        }
    }
}
