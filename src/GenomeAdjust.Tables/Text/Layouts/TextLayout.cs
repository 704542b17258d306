using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>Where the table stands in a text file, and what its lines look like.</summary>
/// <param name="Dialect">How its fields are written.</param>
/// <param name="Names">The columns, in the order of the fields.</param>
/// <param name="Header">The header line, or null for a file that has none.</param>
/// <param name="DataStart">The bytes before this are the title, comments and header.</param>
internal sealed record TextLayout(Dialect Dialect, string[] Names, Extent? Header, int DataStart)
{
    /// <summary>See <see cref="Table.Titles"/>.</summary>
    public string[] Titles { get; init; } = [];

    /// <summary>As R writes it: no name for the first field.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>Each row, though not the header, ends in a separator.</summary>
    public bool RowsEndInSeparator { get; init; }

    /// <summary>The header, though not the rows, ends in a separator.</summary>
    public bool HeaderEndsInSeparator { get; init; }

    /// <summary>How many of the last columns have no name in the header. They are named by their places.</summary>
    public int UnnamedColumns { get; init; }

    /// <summary>How many of the last columns have a name in the header and no field in the rows.</summary>
    public int AbsentColumns { get; init; }

    /// <summary>In a file with decimal commas, the columns in which commas join lists.</summary>
    public int[] ListColumns { get; init; } = [];

    /// <summary>What the user should know about the guesses that this layout rests on.</summary>
    public Warning[] Doubts { get; init; } = [];

    /// <summary>The number of fields in a row.</summary>
    public int Fields => Names.Length - AbsentColumns + (RowsEndInSeparator ? 1 : 0);

    public static string NameOfPlace(int field) => $"V{field + 1}";
}
