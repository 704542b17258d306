using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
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
    /// <summary>On a cluster, the parts of a large file are inputs of their own, each with its own shard.</summary>
    public TablePart Part { get; init; }

    /// <summary>How many parts the file has.</summary>
    public int Parts { get; init; } = 1;

    public Input Whole() => new(File, RelativePath);

    public IEnumerable<FolderKey> FolderKeys =>
        (Path.GetDirectoryName(File.Name) ?? "")
            .Split('/', '\\')
            .Select(folder => folder.Split('=', 2))
            .Where(parts => parts is [{ Length: > 0 }, _])
            .Select(parts => new FolderKey(
                Uri.UnescapeDataString(parts[0]),
                parts[1] == "__HIVE_DEFAULT_PARTITION__" ? null : Uri.UnescapeDataString(parts[1])
            ));

    public IEnumerable<Input> CutAt(Cut[] cuts) =>
        Enumerable
            .Range(0, cuts.Length + 1)
            .Select(part =>
                this with
                {
                    Part = new(part > 0 ? cuts[part - 1] : null, part < cuts.Length ? cuts[part] : null),
                    Parts = cuts.Length + 1,
                }
            );

    /// <summary>The chromosome of all its rows, where a folder such as chr=7 gives it.</summary>
    public string? Chromosome(StatedRoles stated) =>
        stated.Has(ColumnRole.Chromosome)
            ? stated.NameFor(ColumnRole.Chromosome) is { } name
                ? FolderKey(name)?.Value
                : null
            : FolderKeys.LastOrDefault(key => RoleNames.First(RoleNames.Chromosomes, [key.Name]) is not null)?.Value;

    /// <summary>The innermost of that name, or null.</summary>
    public FolderKey? FolderKey(string name) => FolderKeys.LastOrDefault(key => Table.SameName(key.Name, name));
}
