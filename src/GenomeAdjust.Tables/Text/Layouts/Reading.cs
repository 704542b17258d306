namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>How a reading pairs the names of the header with the fields of the rows, from the most usual on.</summary>
internal enum Pairing
{
    OneToOne,
    RowNames,

    /// <summary>From the first field on, with names or fields left over at the end.</summary>
    FromTheStart,

    /// <summary>With names lost or added in the middle. It can cast doubt on the others, but is never taken.</summary>
    Broken,
}

/// <summary>One way to read the sampled lines, and how well it makes sense of them.</summary>
internal sealed record Reading(TextLayout Layout, Pairing Pairing, SampleLine[] Rows)
{
    /// <summary>The field of each column that the job would test.</summary>
    public Dictionary<string, int> Tested { get; init; } = [];

    /// <summary>The field of each other column that the job would read.</summary>
    public Dictionary<string, int> Others { get; init; } = [];

    /// <summary>What speaks against it, each as a clause for a message.</summary>
    public string[] Objections { get; init; } = [];

    /// <summary>How many names have a meaning that the values bear out.</summary>
    public int Support { get; init; }

    /// <summary>Whether the file shows beyond doubt that this reading is the right one.</summary>
    public bool IsProved { get; init; }

    /// <summary>Whether there is a header, and every row has its width.</summary>
    public bool IsRegular =>
        Layout.Header is not null
        && Pairing == Pairing.OneToOne
        && Rows.All(row => !row.IsRow || row.Width == Layout.Fields)
        && Rows.Count(row => row.Width == Layout.Fields) * 2 >= Rows.Length;

    public string[] Values(int field) => [.. Rows.Select(row => row.Values.ElementAtOrDefault(field) ?? "")];

    /// <summary>A column for which another reading has other values, or null where both give one result.</summary>
    public string? Difference(Reading other)
    {
        bool Differs(int own, int theirs) => !Values(own).SequenceEqual(other.Values(theirs));
        foreach ((string name, int field) in Tested.Concat(Others))
        {
            if (
                (other.Tested.TryGetValue(name, out int theirs) || other.Others.TryGetValue(name, out theirs))
                && Differs(field, theirs)
            )
                return name;
        }

        // Another separator may also cut the name itself.
        bool testsOtherValues =
            other.Pairing != Pairing.Broken
            && other.Tested.Values.Any(theirs => Tested.Values.All(own => Differs(own, theirs)));
        return testsOtherValues ? Tested.Keys.First() : null;
    }
}
