using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables;

/// <summary>What the user said about the layout of a table. Whatever is left out is detected.</summary>
internal sealed record LayoutRequest
{
    public byte? Separator { get; init; }

    public DecimalMark? Mark { get; init; }

    public bool? HasHeader { get; init; }

    /// <summary>Whether the rows start with a field that the header leaves out.</summary>
    public bool? HasRowNames { get; init; }

    /// <summary>The lines at the top that are no part of the table.</summary>
    public int? SkippedLines { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    public static IEnumerable<string> SeparatorNames => Dialect.Named.Keys;

    /// <summary>Null for a text that names none, or is a character that a number may hold.</summary>
    public static byte? SeparatorCalled(string text) =>
        text.ToLowerInvariant() switch
        {
            @"\t" => Dialect.Tab,
            "blank" or "space" or "spaces" or "whitespace" => Dialect.Blanks,
            var name when Dialect.Named.TryGetValue(name, out byte separator) => separator,
            [var one and ('\t' or (>= ' ' and <= '~' and not ('"' or '.' or '-' or '+')))]
                when !char.IsLetterOrDigit(one) => (byte)one,
            _ => null,
        };
}
