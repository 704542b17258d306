using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Inputs;

/// <summary>
/// Delta, Iceberg and Hudi keep the files that they have replaced or deleted, and only their logs tell which are live.
/// Such a table is found among a file's parents, since a glob or a subfolder leads past its top.
/// </summary>
internal sealed partial class TableFormats
{
    private readonly Dictionary<string, string?> byFolder = [];

    /// <summary>Refuses files that may repeat each other's rows. A single file cannot, so it gets a warning.</summary>
    public static Warning? Check(IReadOnlyList<string> paths)
    {
        var formats = new TableFormats();
        foreach (string path in paths.Where(path => OutputFormat.NamesParquet(path) || !Path.HasExtension(path)))
        {
            if (
                path == "-"
                || (formats.Above(Path.GetFullPath(path)) ?? formats.Above(Posix.Resolve(path))) is not { } table
            )
                continue;
            string problem = $"{path} lies in {table}, whose folder also holds replaced and deleted rows.";
            return paths.Count == 1
                ? new Warning("table formats", $"{problem} Make sure that this file is a current one.")
                : throw Fault.Usage($"{problem} Export the table as plain Parquet first.");
        }
        return null;
    }

    private static string? FormatOf(string folder) =>
        Directory.Exists(Path.Join(folder, "_delta_log")) ? "Delta"
        : Directory.Exists(Path.Join(folder, ".hoodie")) ? "Hudi"
        : HoldsIcebergMetadata(Path.Join(folder, "metadata")) ? "Iceberg"
        : null;

    private static bool HoldsIcebergMetadata(string folder) =>
        Directory.Exists(folder)
        && Directory
            .EnumerateFiles(folder, "*.metadata.json*", new EnumerationOptions())
            .Any(file => IcebergMetadata().IsMatch(Path.GetFileName(file)));

    private string? Above(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
            return null;
        if (!byFolder.TryGetValue(folder, out string? table))
            byFolder[folder] = table = FormatOf(folder) is { } format ? $"the {format} table {folder}" : Above(folder);
        return table;
    }

    /// <summary>v3.metadata.json, or 00003-UUID.metadata.json.</summary>
    [GeneratedRegex(@"^(v\d+\.|\d+-)")]
    private static partial Regex IcebergMetadata();
}
