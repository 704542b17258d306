namespace GenomeAdjust.Tables.Detection;

/// <summary>What a column's name says that it holds.</summary>
internal enum Role
{
    Unknown,
    P,
    AdjustedP,
    Chromosome,
    Position,

    /// <summary>The name of a variant, gene or allele.</summary>
    Identifier,
    Effect,

    /// <summary>An odds or hazard ratio, whose logarithm is the effect.</summary>
    Ratio,
    StandardError,

    /// <summary>A z or a t.</summary>
    Z,
    ChiSquare,

    /// <summary>A test statistic of an unstated kind.</summary>
    Statistic,
    Frequency,
    Count,

    /// <summary>Any other number.</summary>
    Measure,
}
