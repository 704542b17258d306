namespace GenomeAdjust.Tables.Replacing;

/// <summary>What has become of a table since this program wrote it.</summary>
internal enum TableState
{
    Unchanged,

    /// <summary>Its marker cannot tell, as after the folder was copied.</summary>
    Unknown,
    Changed,
}

/// <summary>What a job does with the tables that earlier jobs wrote to its folder. All are paths within it.</summary>
/// <param name="Removed">They belong to an earlier run of the dataset, and would be read with the new ones.</param>
/// <param name="Left">So would these, but they may hold someone's work.</param>
/// <param name="Kept">All that stay, with their markers.</param>
/// <param name="SetAside">For each changed table that is replaced, the name of its copy.</param>
internal sealed record Turnover(string[] Removed, string[] Left, string[] Kept, Dictionary<string, string> SetAside)
{
    public static Turnover None { get; } = new([], [], [], []);

    /// <summary>The marker that says where a single input lay.</summary>
    public string[] Origins { get; private init; } = [];

    /// <summary>The table that another input of the same name gave, and that this job replaces; or null.</summary>
    public string? OfNamesake { get; private init; }

    /// <param name="folder">The output.</param>
    /// <param name="tables">Those that the job writes there for its inputs.</param>
    /// <param name="sides">Its other outputs. A table of such a name is no longer one of the folder's.</param>
    /// <param name="isStale">Whether a table that the job does not write has no business there.</param>
    public static Turnover Of(IStagedFolder folder, string[] tables, string[] sides, Func<string, bool> isStale)
    {
        Dictionary<string, TableState> own = folder.OwnTables();
        string[] others = [.. own.Keys.Except(tables).Except(sides).Order(StringComparer.Ordinal)];
        ILookup<bool, string> stale = others.Where(isStale).ToLookup(file => own[file] == TableState.Unchanged);
        return new(
            [.. stale[true]],
            [.. stale[false]],
            [.. others.Except(stale[true])],
            tables
                .Where(file => own.GetValueOrDefault(file) == TableState.Changed)
                .ToDictionary(file => file, file => NamesForCopy(file).First(name => !folder.Holds(name)))
        );
    }

    /// <summary>In a loop over single files, two may have one name.</summary>
    public Turnover ForSingle(IStagedFolder folder, string table, string input)
    {
        string origin = Marker.OfOrigin(table, input);
        bool isOfOther =
            folder.Holds(table) && folder.MarkersOf(table).Any(marker => Marker.IsOfOrigin(marker) && marker != origin);
        return this with { Origins = [origin], OfNamesake = isOfOther ? table : null };
    }

    /// <summary>Spark, Arrow and this program take no file for a table whose name starts with _.</summary>
    private static IEnumerable<string> NamesForCopy(string file) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(copy =>
                Path.Join(Path.GetDirectoryName(file), $"_{Path.GetFileName(file)}.changed{(copy > 1 ? copy : "")}")
            );
}
