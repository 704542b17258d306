using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Parquet;

namespace GenomeAdjust.Tables.Locations;

/// <summary>
/// Delta, Iceberg and Hudi keep the files that they have replaced or deleted, and only their logs tell which are live.
/// Such a table is found among a file's parents, since a glob or a subfolder leads past its top.
/// </summary>
internal static partial class VersionedTables
{
    /// <summary>Refuses files that may repeat each other's rows. A single file cannot, so it gets a warning.</summary>
    public static Warning? Check(IReadOnlyList<string> paths, Storage storage)
    {
        IEnumerable<(string Path, Location Folder)> holders =
            from path in paths
            where Format.Named(path) is ParquetFormat || !Path.HasExtension(path)
            from folder in storage.At(path).FoldersAbove
            select (path, folder);
        foreach ((string path, Location folder) in holders.DistinctBy(holder => holder.Folder.Name))
        {
            if (KindOf(folder) is not { } kind)
                continue;
            string problem =
                $"{path} lies in the {kind} table {folder.Name}, whose folder also holds replaced and deleted rows.";
            return paths.Count == 1
                ? new Warning(Concern.VersionedTable, $"{problem} Make sure that this file is a current one.")
                : throw Fault.Usage($"{problem} Export the table as plain Parquet first.");
        }

        return null;
    }

    private static string? KindOf(Location folder) =>
        folder.Below("_delta_log").IsFolder() ? "Delta"
        : folder.Below(".hoodie").IsFolder() ? "Hudi"
        : folder.Below("metadata").FileNames().Any(IcebergMetadata().IsMatch) ? "Iceberg"
        : null;

    /// <summary>v3.metadata.json, or 00003-UUID.metadata.json.</summary>
    [GeneratedRegex(@"^(v\d+(?=\.)|\d+-).*\.metadata\.json")]
    private static partial Regex IcebergMetadata();
}
