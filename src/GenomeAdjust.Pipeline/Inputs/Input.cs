using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Inputs;

/// <summary>
/// A folder named NAME=VALUE, in which Hive and Spark keep the rows that have that value. It may be null.
/// </summary>
internal sealed record FolderKey(string Name, string? Value);

/// <param name="File">The file.</param>
/// <param name="RelativePath">Its place in an output folder.</param>
internal sealed record Input(Source File, string RelativePath)
{
    public IEnumerable<FolderKey> FolderKeys =>
        (Path.GetDirectoryName(File.Name) ?? "")
            .Split('/', '\\')
            .Select(folder => folder.Split('=', 2))
            .Where(parts => parts is [{ Length: > 0 }, _])
            .Select(parts => new FolderKey(
                Uri.UnescapeDataString(parts[0]),
                parts[1] == "__HIVE_DEFAULT_PARTITION__" ? null : Uri.UnescapeDataString(parts[1])
            ));

    /// <summary>The innermost of that name, or null.</summary>
    public FolderKey? FolderKey(string name) => FolderKeys.LastOrDefault(key => Table.SameName(key.Name, name));
}
