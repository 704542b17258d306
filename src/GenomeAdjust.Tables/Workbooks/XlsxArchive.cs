using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>What the zip archive of an .xlsx file shows, and the reader of its sheets does not.</summary>
internal static class XlsxArchive
{
    public static bool IsWorkbook(Source file)
    {
        try
        {
            using ZipArchive archive = OpenArchive(file);
            return archive.Entries.Any(part =>
                part.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)
            );
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return false;
        }
    }

    /// <summary>.NET does not check them, and a changed digit would still be sound XML.</summary>
    public static void VerifyChecksums(Source file)
    {
        using ZipArchive archive = OpenArchive(file);
        if (archive.Entries.FirstOrDefault(part => !IsIntact(part)) is { } damaged)
            throw file.Bad(
                $"part {Wording.Quote(damaged.FullName)}",
                "the workbook is damaged. Fetch or save it again."
            );
    }

    /// <summary>A script can write a formula without its result, and the reader then gives an empty cell.</summary>
    public static int CountUncalculated(Source file)
    {
        using ZipArchive archive = OpenArchive(file);
        try
        {
            return archive
                .Entries.Where(part =>
                    part.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
                    && part.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
                )
                .Sum(CountUncalculated);
        }
        catch (XmlException e)
        {
            throw file.Bad("", "the workbook is damaged. Fetch or save it again.", e);
        }
    }

    private static int CountUncalculated(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
        int count = 0;
        bool isText = false;
        bool awaitsResult = false;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "c"):
                    isText = xml.GetAttribute("t") is "str" or "inlineStr";
                    break;
                case (XmlNodeType.Element, "f"):
                    awaitsResult = !isText;
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    awaitsResult = false;
                    break;
                case (XmlNodeType.EndElement, "c") when awaitsResult:
                    count++;
                    awaitsResult = false;
                    break;
            }
        }
        return count;
    }

    private static bool IsIntact(ZipArchiveEntry part)
    {
        try
        {
            using Stream content = part.Open();
            var checksum = new Crc32();
            checksum.Append(content);
            return checksum.GetCurrentHashAsUInt32() == part.Crc32;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static ZipArchive OpenArchive(Source file) => new(new SourceStream(file));
}
