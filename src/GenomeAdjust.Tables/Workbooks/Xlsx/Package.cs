using System.IO.Compression;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>One part's reference to another.</summary>
/// <param name="Kind">The last word of its type, which the strict and the usual form of the format share.</param>
/// <param name="Part">The name of the other in the archive.</param>
internal sealed record Relation(string Kind, string Part);

/// <summary>The zip archive of an .xlsx file. Its parts are XML, and their names ignore case.</summary>
internal sealed class Package : IDisposable
{
    private readonly Source file;
    private readonly Action<long> reserve;
    private readonly ZipArchive archive;
    private readonly ILookup<string, ZipArchiveEntry> parts;

    public Package(Source file, Action<long> reserve)
    {
        this.file = file;
        this.reserve = reserve;
        archive = new ZipArchive(new SourceStream(file));
        parts = archive.Entries.ToLookup(NameOf, StringComparer.OrdinalIgnoreCase);
    }

    public static string NameOf(ZipArchiveEntry part) => part.FullName.Replace('\\', '/').TrimStart('/');

    public bool Has(string name) => parts.Contains(name);

    /// <summary>The reader stands on the part's outermost element.</summary>
    public XmlPart Open(string name) =>
        parts[name].ToArray() switch
        {
            [var only] => new XmlPart(file, only, reserve),
            [] => throw new InvalidDataException($"its part {name} is missing"),
            _ => throw new InvalidDataException($"its part {name} is there twice"),
        };

    /// <summary>By the ids with which the part refers to them.</summary>
    public Dictionary<string, Relation> RelationsOf(string name)
    {
        var from = new Uri($"zip://package/{name}");
        Dictionary<string, Relation> relations = [];
        using XmlPart xml = Open(name.Insert(name.LastIndexOf('/') + 1, "_rels/") + ".rels");
        for (int list = xml.Enter(); xml.NextChild(list);)
        {
            if ((xml["Id"], xml["Type"], xml["Target"]) is not ({ } id, { } type, { } target))
                continue;
            xml.Keep(id, type, target);
            if (Uri.TryCreate(from, target.Replace('\\', '/'), out Uri? to))
                relations[id] = new(type.Split('/')[^1], Uri.UnescapeDataString(to.AbsolutePath).TrimStart('/'));
        }
        xml.Finish();
        return relations;
    }

    public void Dispose() => archive.Dispose();
}
