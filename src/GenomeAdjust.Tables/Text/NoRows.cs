namespace GenomeAdjust.Tables.Text;

/// <summary>The lines of a text table that hold no test. They stay in a text output as they are.</summary>
internal static class NoRows
{
    /// <summary>Spreadsheets save an empty row as its separators, and DOS ended a file with Ctrl-Z.</summary>
    public static bool IsEmpty(ReadOnlySpan<byte> line, Dialect dialect) =>
        line.TrimStart([(byte)' ', Dialect.Tab, (byte)0x1a, dialect.Separator]).IsEmpty;

    /// <summary>Perseus describes its columns in lines of the table's width, such as #!{Type}E.</summary>
    public static bool IsAnnotation(ReadOnlySpan<byte> line) => line.TrimStart(Dialect.Quote).StartsWith("#!{"u8);

    /// <summary>The settings for a genome browser that a BED file may hold.</summary>
    public static bool IsTrack(ReadOnlySpan<byte> line) =>
        ((line.StartsWith("track "u8) || line.StartsWith("track\t"u8)) && line.Contains((byte)'='))
        || (line.StartsWith("browser "u8) && line.IndexOfAny("\t,;"u8) < 0);
}
