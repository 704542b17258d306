namespace GenomeAdjust.Tables.Messages;

/// <summary>
/// Something that the user can state about a table. A message advises by setting, and the program that offers the
/// setting says what it is called there.
/// </summary>
internal sealed class Setting(string name)
{
    public static Setting PColumn { get; } = new("the p column");
    public static Setting Exponent { get; } = new("the exponent column");
    public static Setting Column { get; } = new("the role");
    public static Setting Bounds { get; } = new("the reading of bounds");
    public static Setting Pool { get; } = new("one family for all");
    public static Setting Scale { get; } = new("the scale");
    public static Setting Missing { get; } = new("the missing value");
    public static Setting Separator { get; } = new("the separator");
    public static Setting DecimalMark { get; } = new("the decimal mark");
    public static Setting Header { get; } = new("the header");
    public static Setting RowNames { get; } = new("the row names");
    public static Setting SkippedLines { get; } = new("the lines to skip");
    public static Setting Sheet { get; } = new("the sheet");
    public static Setting Encoding { get; } = new("the encoding");
    public static Setting Prefix { get; } = new("the prefix");
    public static Setting OutputScale { get; } = new("the output scale");

    public static Setting Unsigned { get; } = new("unsigned requests");
    public static Setting RequesterPays { get; } = new("the requester to pay");

    public string Name { get; private set; } = name;

    /// <summary>The name to type, where there is a shorter one.</summary>
    public string Brief { get; private set; } = name;

    public void Call(string name, string? brief)
    {
        Name = name;
        Brief = brief ?? name;
    }

    /// <summary>The setting with each of the values, ready to paste into a shell.</summary>
    public string With(params IEnumerable<string> values) => Wording.Options(Brief, values);

    public override string ToString() => Brief;
}
