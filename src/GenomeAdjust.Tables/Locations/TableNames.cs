namespace GenomeAdjust.Tables.Locations;

/// <summary>Which of the files in a folder are tables, by their names.</summary>
internal static class TableNames
{
    /// <summary>Indexes, checksums and notes that lie beside result files.</summary>
    private static readonly string[] Companions =
    [
        ".crc",
        ".tbi",
        ".csi",
        ".md5",
        ".sha256",
        ".log",
        ".json",
        ".yaml",
        ".yml",
        ".md",
        ".html",
    ];

    /// <summary>As in Spark, a name that starts with . or _ is no data, unless it is a folder key.</summary>
    public static bool IsHidden(string name) =>
        name is ['.', ..] || (name is ['_', ..] && !name.Contains('=', StringComparison.Ordinal));

    /// <summary>Whether the names of some folders and then of a file lead to a table.</summary>
    public static bool AreOfTable(string[] names) =>
        names.Index().All(name => IsData(name.Item, isFolder: name.Index < names.Length - 1));

    public static bool IsData(string name, bool isFolder) =>
        !IsHidden(name)
        && !name.StartsWith("~$", StringComparison.Ordinal)
        && (isFolder || !Companions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase));
}
