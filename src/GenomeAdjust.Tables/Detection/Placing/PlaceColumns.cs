namespace GenomeAdjust.Tables.Detection.Placing;

/// <summary>The columns of a table that say where a row lies in the genome.</summary>
/// <param name="Position">The column of positions, or that of ids which hold the chromosome too.</param>
/// <param name="Chromosome">The column of chromosomes, if there is one.</param>
internal sealed record PlaceColumns(Assigned Position, Assigned? Chromosome = null)
{
    /// <summary>The chromosome of all rows, where the input's folder names it.</summary>
    public string? InFolder { get; init; }

    /// <summary>Whether the rows are ranges, such as genes or peaks, and so no variants.</summary>
    public bool AreRanges { get; init; }

    public bool AreIds { get; init; }

    /// <summary>The base pairs in one unit of the positions.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>Why the chromosome may not be that of the position, with the options that settle it; or null.</summary>
    public string? Doubt { get; init; }

    public Assigned[] Assigned => Chromosome is null ? [Position] : [Chromosome, Position];

    public int[] Columns => [.. Assigned.Select(assigned => assigned.Column)];
}
