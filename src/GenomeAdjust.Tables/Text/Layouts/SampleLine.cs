using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>One of a file's first lines, split by the separator that is being tried.</summary>
/// <param name="Place">Where it lies in the file.</param>
/// <param name="Values">Its fields. Those that the user calls missing are NA.</param>
internal sealed record SampleLine(Extent Place, string[] Values)
{
    /// <summary>Whether it starts with #, as a header may too.</summary>
    public bool IsComment { get; init; }

    /// <summary>Whether the first field is in quotes and some number is not, as R writes its row numbers.</summary>
    public bool QuotesOnlyText { get; init; }

    /// <summary>Null for a line without numbers. Otherwise whether all of them are in quotes.</summary>
    public bool? QuotesItsNumbers { get; init; }

    /// <summary>Whether it has a number, or nothing but missing values.</summary>
    public bool LooksLikeData { get; } = Values.Any(IsNumber) || Values.All(NumberText.IsMissing);

    public bool IsRow => LooksLikeData && !IsComment;

    public int Width => Values.Length;

    /// <summary>A spreadsheet pads a title to the table's width, so a row must also fill its last field.</summary>
    public bool IsFullRow(int width) => IsRow && Width == width && Values[^1].Length > 0;

    public static bool IsNumber(string value) =>
        value.AsSpan().ContainsAnyInRange('0', '9') && NumberText.ParseLeniently(value) is not null;
}
