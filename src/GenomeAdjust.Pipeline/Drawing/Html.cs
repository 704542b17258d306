using System.Net;
using System.Text;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Drawing;

/// <summary>Markup, made only of elements and escaped text, so that nothing from an input can become a tag.</summary>
internal sealed class Html
{
    private const int LongestText = 4000;
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Nothing { get; } = new("");

    public int Bytes => Encoding.UTF8.GetByteCount(markup);

    public static implicit operator Html(string text) =>
        new(WebUtility.HtmlEncode(Wording.Printable(Clip(text, LongestText))));

    /// <param name="opening">The tag's name and attributes, which must hold nothing from an input.</param>
    /// <param name="content">What lies between the tags.</param>
    public static Html Tag(string opening, params IEnumerable<Html> content) =>
        new($"<{opening}>{string.Concat(content)}</{opening.Split(' ', 2)[0]}>");

    public static Html Join(params IEnumerable<Html> parts) => new(string.Join('\n', parts));

    public static Html Table(string name, IEnumerable<string> header, IEnumerable<IEnumerable<Html>> rows) =>
        Tag(
            "div class='scroll'",
            Tag(
                $"table class='{name}'",
                Tag("thead", Tag("tr", header.Select(text => Tag("th", Clip(text))))),
                Tag("tbody", Join(rows.Select(row => Tag("tr", row.Select(cell => Tag("td", cell))))))
            )
        );

    /// <summary>Shortens a text from an input. It is escaped only once it becomes markup.</summary>
    public static string Clip(string text, int longest = 80) => text.Length > longest ? text[..longest] + "…" : text;

    public override string ToString() => markup;
}
