namespace GenomeAdjust.Tables.Detection;

/// <summary>The chromosome and position at the start of an id such as chr1_13550_G_A or 3:15347993.</summary>
internal readonly ref struct Locus(ReadOnlySpan<byte> chromosome, double position)
{
    public ReadOnlySpan<byte> Chromosome { get; } = chromosome;

    /// <summary>NaN where the id holds no place.</summary>
    public double Position => position;

    public static Locus In(ReadOnlySpan<byte> id)
    {
        int end = id.IndexOfAny(":_-"u8);
        if (end < 1 || !IsChromosome(id[..end]))
            return new([], double.NaN);
        ReadOnlySpan<byte> rest = id[(end + 1)..];
        double position = 0;
        int digits = 0;
        foreach (byte b in rest)
        {
            if (char.IsAsciiDigit((char)b))
            {
                position = position * 10 + (b - '0');
                digits++;
            }
            else if (b != ',')
            {
                break;
            }
        }
        return digits > 0 ? new(id[..end], position) : new([], double.NaN);
    }

    private static bool IsChromosome(ReadOnlySpan<byte> name) =>
        (name.Length > 3 && System.Text.Ascii.EqualsIgnoreCase(name[..3], "chr"u8))
        || (name.Length <= 2 && !name.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        || name
            is [(byte)'X' or (byte)'Y' or (byte)'Z' or (byte)'W' or (byte)'M']
                or [(byte)'M', (byte)'T']
                or [(byte)'X', (byte)'Y'];
}
