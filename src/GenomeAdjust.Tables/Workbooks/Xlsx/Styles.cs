using System.Globalization;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>What a number stands for. A workbook tells that only by the style in which it shows it.</summary>
internal enum NumberStyle : byte
{
    Plain,
    Date,
    Duration,
}

internal static partial class Styles
{
    /// <summary>In the order by which cells refer to them.</summary>
    public static List<NumberStyle> Read(XmlPart xml)
    {
        Dictionary<int, NumberStyle> custom = [];
        List<int> formatOfStyle = [];
        for (int sheet = xml.Enter(); xml.NextChild(sheet);)
        {
            string section = xml.Name;
            for (int list = xml.Enter(); section is "numFmts" or "cellXfs" && xml.NextChild(list);)
            {
                int format = int.TryParse(xml["numFmtId"], CultureInfo.InvariantCulture, out int id) ? id : 0;
                xml.Keep();
                if (section == "numFmts")
                    custom[format] = OfCode(xml["formatCode"] ?? "");
                else
                    formatOfStyle.Add(format);
            }
        }
        return formatOfStyle.ConvertAll(format => custom.GetValueOrDefault(format, BuiltIn(format)));
    }

    /// <summary>Those from 27 on are the dates of Chinese, Japanese, Korean and Thai.</summary>
    private static NumberStyle BuiltIn(int format) =>
        format switch
        {
            46 or 79 => NumberStyle.Duration,
            (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) or (>= 71 and <= 81) =>
                NumberStyle.Date,
            _ => NumberStyle.Plain,
        };

    /// <summary>The first section of a code such as <c>[Red]d "of" mmm;0</c> decides.</summary>
    private static NumberStyle OfCode(string code)
    {
        string first = Literals().Replace(code, "").Split(';')[0];
        return Elapsed().IsMatch(first) ? NumberStyle.Duration
            : DateCode().IsMatch(Brackets().Replace(first, "")) ? NumberStyle.Date
            : NumberStyle.Plain;
    }

    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].
            """
    )]
    private static partial Regex Literals();

    [GeneratedRegex(@"\[[^][]*]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"\[(h+|m+|s+)]", RegexOptions.IgnoreCase)]
    private static partial Regex Elapsed();

    /// <summary>A part of a date, and no place for a number's digits before it. Seconds may have decimals.</summary>
    [GeneratedRegex("^(?!general|standard)[^0#?]*[dmyhs]", RegexOptions.IgnoreCase)]
    private static partial Regex DateCode();
}
