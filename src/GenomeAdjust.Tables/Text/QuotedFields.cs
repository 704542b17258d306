namespace GenomeAdjust.Tables.Text;

/// <summary>A fault at a place in a piece of text.</summary>
internal sealed class TextFault(int position, string problem) : Exception(problem)
{
    public int Position => position;
}

/// <summary>
/// Finds the quoted fields in text that starts at a line. A quote is special only at the start of a field, and only
/// where its partner ends the field, so 5" and "A" allele are plain text.
/// </summary>
internal ref struct QuotedFields(ReadOnlySpan<byte> text, Dialect dialect)
{
    private readonly ReadOnlySpan<byte> text = text;

    /// <summary>The opening quote of the field found last.</summary>
    public int Open { get; private set; }

    /// <summary>Its closing quote, or the length of the text where it is not closed.</summary>
    public int Close { get; private set; } = -1;

    public bool MoveNext()
    {
        for (
            int from = Close + 1;
            from < text.Length && text[from..].IndexOf(Dialect.Quote) is >= 0 and var distance;
            from = Open + 1
        )
        {
            Open = from + distance;
            if (StartsField(Open) && Closing() is >= 0 and var close)
            {
                Close = close;
                return true;
            }
        }
        return false;
    }

    /// <summary>The length of the whole lines at the start of the text.</summary>
    public static int WholeLines(ReadOnlySpan<byte> text, Dialect dialect)
    {
        int whole = 0;
        int outside = 0;
        text = text[..(text.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        if (!dialect.HasQuotes || !text.Contains(Dialect.Quote) || TidyQuotes.AreIn(text, dialect))
            return text.Length;
        for (var fields = new QuotedFields(text, dialect); fields.MoveNext(); outside = fields.Close)
        {
            if (text[outside..fields.Open].LastIndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var lineEnd)
                whole = outside + lineEnd + 1;
        }
        return outside < text.Length ? text.Length : whole;
    }

    private readonly bool StartsField(int quote)
    {
        int before = quote - 1;
        while (before >= 0 && !dialect.EndsField(text[before]) && dialect.IsPadding(text[before]))
            before--;
        return before < 0 || dialect.EndsField(text[before]);
    }

    /// <summary>Returns -1 where the quote turns out to be plain text.</summary>
    private readonly int Closing()
    {
        for (int at = Open + 1; text[at..].IndexOf(Dialect.Quote) is >= 0 and var distance; at++)
        {
            at += distance;
            if (text[at - 1] == '\\' && IsEscaped(at))
                continue;
            if (at + 1 < text.Length && text[at + 1] == Dialect.Quote)
            {
                at++;
                continue;
            }
            if (EndsFieldAt(at + 1))
                return at;

            // Read on, a lost closing quote would swallow the rows up to the next quote without a sign.
            return !text[Open..at].ContainsAny((byte)'\n', (byte)'\r') ? -1 : throw new TextFault(Open, OpenQuote);
        }
        return text.Length;
    }

    public const string OpenQuote = "a quote is opened and not closed. Close it, or remove it.";

    /// <summary>
    /// R escapes a quote with a backslash. Where that is so, the rest of the line has a quote without a partner.
    /// </summary>
    private readonly bool IsEscaped(int quote)
    {
        ReadOnlySpan<byte> rest = text[(quote + 1)..];
        if (rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var lineEnd)
            rest = rest[..lineEnd];
        return (rest.Count(Dialect.Quote) - rest.Count("\\\""u8)) % 2 == 1;
    }

    private readonly bool EndsFieldAt(int at)
    {
        while (at < text.Length && !dialect.EndsField(text[at]) && dialect.IsPadding(text[at]))
            at++;
        return at == text.Length || dialect.EndsField(text[at]);
    }
}
