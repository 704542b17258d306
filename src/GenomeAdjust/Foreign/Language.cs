namespace GenomeAdjust.Foreign;

/// <summary>That of a caller. Messages name arguments, and count elements, as it does.</summary>
internal enum Language
{
    C,
    Python,
    R,
}
