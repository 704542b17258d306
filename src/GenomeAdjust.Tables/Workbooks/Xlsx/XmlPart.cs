using System.IO.Compression;
using System.Text;
using System.Xml;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>
/// Walks through a part of a workbook in bounded memory, however far it unpacks. Namespaces are ignored, since strict
/// workbooks have others.
/// </summary>
internal sealed class XmlPart : IDisposable
{
    private const int Step = 1 << 20;
    private const int BytesPerObject = 48;

    private readonly Source file;
    private readonly ZipArchiveEntry entry;
    private readonly Action<long> reserve;
    private readonly ZipMember content;
    private readonly XmlReader xml;
    private readonly StringBuilder joined = new();
    private long nodeStart;
    private long kept;

    public XmlPart(Source file, ZipArchiveEntry entry, Action<long> reserve)
    {
        (this.file, this.entry, this.reserve) = (file, entry, reserve);
        content = new ZipMember(entry) { BeforeReading = CheckNodeSize };
        xml = XmlReader.Create(
            content,
            new XmlReaderSettings
            {
                CheckCharacters = false,
                IgnoreComments = true,
                IgnoreProcessingInstructions = true,
                NameTable = new CountedNames(this),
            }
        );
        while (Next() && xml.NodeType != XmlNodeType.Element) { }
    }

    public string Name => xml.LocalName;

    /// <summary>An attribute of the present element, or null.</summary>
    public string? this[string name]
    {
        get
        {
            string? value = null;
            for (bool has = xml.MoveToFirstAttribute(); has && value is null; has = xml.MoveToNextAttribute())
                value = xml.LocalName == name && xml.Prefix != "xmlns" ? xml.Value : null;
            xml.MoveToElement();
            return value;
        }
    }

    /// <summary>An attribute that says yes or no; null where it is absent.</summary>
    public bool? Says(string name) => this[name] is { } value ? value.Trim() is "1" or "true" or "on" : null;

    /// <summary>What <see cref="NextChild"/> takes, to go through the children of the present element.</summary>
    public int Enter() => xml.IsEmptyElement ? -1 : xml.Depth;

    /// <summary>Passes over whatever was left unread of the last child.</summary>
    public bool NextChild(int parent)
    {
        while (parent >= 0 && Next() && xml.Depth > parent)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == parent + 1)
                return true;
        }
        return false;
    }

    /// <summary>The text within the present element.</summary>
    public string Text()
    {
        string text = "";
        for (int depth = Enter(); depth >= 0 && Next() && xml.Depth > depth;)
            text = Join(text, xml.Value);
        return Joined(text);
    }

    /// <summary>
    /// A text that may be in runs of several fonts. The pronunciation that may follow is no part of it.
    /// </summary>
    public string RichText()
    {
        string text = "";
        bool isPronunciation = false;
        bool isText = false;
        for (int depth = Enter(); depth >= 0 && Next() && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
                isPronunciation = Name == "rPh";
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
                isText = xml is { NodeType: XmlNodeType.Element, LocalName: "t", IsEmptyElement: false };
            else if (isText && !isPronunciation)
                text = Join(text, xml.Value);
        }
        return Joined(text);
    }

    /// <summary>
    /// Counts an object that stays in memory, with its texts. The rest of the part is taken to need as much for each
    /// byte, so that a refusal comes early and names the whole amount.
    /// </summary>
    public void Keep(params ReadOnlySpan<string> texts)
    {
        long before = kept;
        kept += BytesPerObject;
        foreach (string text in texts)
            kept += sizeof(char) * text.Length;
        if (kept / Step > before / Step)
            reserve((long)Math.Min(1L << 50, (double)kept / content.Position * entry.Length));
    }

    /// <summary>Asks for memory that is needed only for a moment.</summary>
    public void Reserve(long bytes) => reserve(bytes);

    /// <summary>Reads on to the end, where the checksum is compared.</summary>
    public void Finish()
    {
        while (Next()) { }
    }

    public Fault Past(long limit, string unit) =>
        file.Bad(
            $"part {Wording.Quote(entry.FullName)}",
            $"the workbook passes the limit of {limit:N0} {unit}, which is more than Excel can hold. It is damaged, or "
                + "must be exported as text by the program that wrote it."
        );

    public void Dispose()
    {
        xml.Dispose();
        content.Dispose();
    }

    private bool Next()
    {
        nodeStart = content.Position;
        return xml.Read() && (xml.Depth <= Limits.Nesting ? true : throw Past(Limits.Nesting, "levels of nesting"));
    }

    /// <summary>The XML reader holds a whole tag or text in memory.</summary>
    private void CheckNodeSize()
    {
        if (content.Position - nodeStart > Limits.XmlNodeBytes)
            throw Past(Limits.XmlNodeBytes, "bytes for one tag or text");
    }

    /// <summary>Nearly every text is one piece, and so needs no builder.</summary>
    private string Join(string first, string piece)
    {
        if (first.Length + joined.Length + piece.Length > Limits.CellCharacters)
            throw Past(Limits.CellCharacters, "characters in a cell");
        if (first == "")
            return piece;
        joined.Append(piece);
        return first;
    }

    private string Joined(string first)
    {
        string all = joined.Length == 0 ? first : first + joined;
        joined.Clear();
        return all;
    }

    /// <summary>The XML reader remembers each name that it has met.</summary>
    private sealed class CountedNames(XmlPart part) : NameTable
    {
        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? Counted(base.Add(key, start, len));

        public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

        private string Counted(string name)
        {
            part.Keep(name);
            return name;
        }
    }
}
