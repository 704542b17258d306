namespace GenomeAdjust.Tables.Detection.Placing;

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
        int length = 0;
        for (; length < rest.Length && rest[length] is (>= (byte)'0' and <= (byte)'9') or (byte)','; length++)
            position = rest[length] == ',' ? position : position * 10 + (rest[length] - '0');
        if (!rest[..length].ContainsAnyExcept((byte)','))
            return new([], double.NaN);
        return new(
            id[..end],
            rest[length..] is [(byte)'.' or (byte)'e' or (byte)'E', ..] ? WithExponent(rest) ?? position : position
        );
    }

    /// <summary>
    /// R pastes a round position into an id as 9.9e+07. Null where the text starts with no such number.
    /// </summary>
    private static double? WithExponent(ReadOnlySpan<byte> text) =>
        System.Buffers.Text.Utf8Parser.TryParse(text, out double number, out int length)
        && text[..length].ContainsAny((byte)'e', (byte)'E')
            ? number
            : null;

    private static bool IsChromosome(ReadOnlySpan<byte> name) =>
        (name.Length > 3 && System.Text.Ascii.EqualsIgnoreCase(name[..3], "chr"u8))
        || (name.Length <= 2 && !name.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        || name
            is [(byte)'X' or (byte)'Y' or (byte)'Z' or (byte)'W' or (byte)'M']
                or [(byte)'M', (byte)'T']
                or [(byte)'X', (byte)'Y'];
}
