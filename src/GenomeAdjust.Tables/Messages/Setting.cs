namespace GenomeAdjust.Tables.Messages;

/// <summary>
/// Something that the user can state about a table. Messages advise by it, and its option takes its name from here.
/// </summary>
/// <param name="Name">As it is typed.</param>
/// <param name="Alias">A shorter one, which messages prefer.</param>
internal sealed record Setting(string Name, string? Alias = null)
{
    public static Setting PColumn { get; } = new("--p-column", "-p");
    public static Setting Exponent { get; } = new("--exponent-column");
    public static Setting Column { get; } = new("--column");
    public static Setting Bounds { get; } = new("--bounds");
    public static Setting Pool { get; } = new("--pool");
    public static Setting Scale { get; } = new("--scale");
    public static Setting Missing { get; } = new("--missing");
    public static Setting Separator { get; } = new("--separator");
    public static Setting DecimalMark { get; } = new("--decimal");
    public static Setting Header { get; } = new("--header");
    public static Setting RowNames { get; } = new("--row-names");
    public static Setting SkippedLines { get; } = new("--skip");
    public static Setting Sheet { get; } = new("--sheet");
    public static Setting Encoding { get; } = new("--encoding");
    public static Setting Prefix { get; } = new("--prefix");
    public static Setting OutputScale { get; } = new("--output-scale");
    public static Setting CompressionLevel { get; } = new("--compression-level");
    public static Setting Unsigned { get; } = new("--no-sign-request");
    public static Setting RequesterPays { get; } = new("--requester-pays");
    public static Setting BillingProject { get; } = new("--billing-project");

    /// <summary>The setting with each of the values, ready to paste into a shell.</summary>
    public string With(params IEnumerable<string> values) => Wording.Options(ToString(), values);

    public override string ToString() => Alias ?? Name;
}
