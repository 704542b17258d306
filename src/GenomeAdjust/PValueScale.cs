namespace GenomeAdjust;

/// <summary>How numbers stand for p-values. The logarithmic scales reach far below 1e-308.</summary>
public enum PValueScale
{
    /// <summary>The p-value itself.</summary>
    P,

    /// <summary>-log10 p.</summary>
    NegativeLog10,

    /// <summary>log10 p.</summary>
    Log10,

    /// <summary>The natural logarithm of p.</summary>
    Ln,

    /// <summary>-10 log10 p.</summary>
    Phred,
}
