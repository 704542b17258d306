using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Inputs;

/// <summary>
/// Delta, Iceberg and Hudi keep the files that they have replaced or deleted, and only their logs tell which are live.
/// Such a table is found among a file's parents, since a glob or a subfolder leads past its top.
/// </summary>
internal sealed partial class VersionedTables(BucketInputs buckets)
{
    private readonly Dictionary<string, string?> byFolder = [];

    /// <summary>Refuses files that may repeat each other's rows. A single file cannot, so it gets a warning.</summary>
    public static Warning? Check(IReadOnlyList<string> paths, BucketInputs buckets)
    {
        var formats = new VersionedTables(buckets);
        foreach (string path in paths.Where(path => OutputFormat.NamesParquet(path) || !Path.HasExtension(path)))
        {
            if (
                path == "-"
                || RemoteName.IsOnWeb(path)
                || (
                    formats.Above(RemoteName.Full(path))
                    ?? (RemoteName.Is(path) ? null : formats.Above(RemoteName.Resolve(path)))
                )
                    is not { } table
            )
                continue;
            string problem = $"{path} lies in {table}, whose folder also holds replaced and deleted rows.";
            return paths.Count == 1
                ? new Warning(Concern.VersionedTable, $"{problem} Make sure that this file is a current one.")
                : throw Fault.Usage($"{problem} Export the table as plain Parquet first.");
        }
        return null;
    }

    private static string? Parent(string path) =>
        !RemoteName.Is(path) ? Path.GetDirectoryName(path)
        : path.LastIndexOf('/') is var slash && slash > "s3://".Length ? path[..slash]
        : null;

    private string? FormatOf(string folder) =>
        Holds(folder, "_delta_log") ? "Delta"
        : Holds(folder, ".hoodie") ? "Hudi"
        : NamesIn(folder, "metadata").Any(IcebergMetadata().IsMatch) ? "Iceberg"
        : null;

    private bool Holds(string folder, string subfolder) =>
        RemoteName.Is(folder) ? NamesIn(folder, subfolder).Any() : Directory.Exists(Path.Join(folder, subfolder));

    private IEnumerable<string> NamesIn(string folder, string subfolder) =>
        RemoteName.Is(folder) ? buckets.NamesIn($"{folder}/{subfolder}")
        : Directory.Exists(Path.Join(folder, subfolder))
            ? new DirectoryInfo(Path.Join(folder, subfolder))
                .EnumerateFiles("*", new EnumerationOptions())
                .Select(file => file.Name)
        : [];

    private string? Above(string path)
    {
        if (Parent(path) is not { } folder)
            return null;
        if (!byFolder.TryGetValue(folder, out string? table))
            byFolder[folder] = table = FormatOf(folder) is { } format ? $"the {format} table {folder}" : Above(folder);
        return table;
    }

    /// <summary>v3.metadata.json, or 00003-UUID.metadata.json.</summary>
    [GeneratedRegex(@"^(v\d+(?=\.)|\d+-).*\.metadata\.json")]
    private static partial Regex IcebergMetadata();
}
