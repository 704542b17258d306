using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// Says which files of an output folder on disk this program wrote: those with a <see cref="Marker"/>.
/// </summary>
internal static class OwnFiles
{
    public const string Success = "_SUCCESS";

    /// <summary>The list that release 1.0.0 kept.</summary>
    public const string List = "_genomeadjust.json";

    public static Fault Foreign(string file) =>
        Fault.Usage(
            $"{file} was not written by genomeadjust, and would be replaced. Move it, or write to another folder."
        );

    /// <summary>The tables that this program wrote in a folder, as paths within it.</summary>
    public static HashSet<string> Tables(string folder) => Tables(folder, Markers(folder));

    /// <summary>The same, with what has become of each. A crash may have left a table with two markers.</summary>
    public static Dictionary<string, TableState> States(string folder)
    {
        ILookup<string, string> markers = Markers(folder);
        TableState StateOf(string file) =>
            markers[Marker.Plain(file)].Where(marker => !Marker.IsOfOrigin(marker)).ToArray() is [_, ..] own
                ? own.Min(marker => Marker.StateOnDisk(folder, file, marker))
                : Marker.StateByTime(folder, file, List);
        return Tables(folder, markers).ToDictionary(file => file, StateOf);
    }

    public static ILookup<string, string> Markers(string folder) => Marker.ByTable(FilesIn(folder, Marker.Folder));

    private static HashSet<string> Tables(string folder, ILookup<string, string> markers) =>
        [
            .. markers.Count == 0 ? [] : FilesIn(folder, "").Where(file => markers.Contains(Marker.Plain(file))),
            .. Listed(folder).Where(file => File.Exists(Path.Join(folder, file))),
        ];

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
                    .Where(file =>
                        !Path.IsPathRooted(file)
                        && PathStyle.Current.LiesIn(Path.GetFullPath(Path.Join(folder, file)), Path.GetFullPath(folder))
                    ),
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
