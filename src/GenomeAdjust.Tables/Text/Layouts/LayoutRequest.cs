using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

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
}
