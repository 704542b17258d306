namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>
/// Excel's present format, after ECMA-376. The reader of the binary formats knows it too, but visits every empty cell,
/// has no bound on its memory, and hides which cells are formulas.
/// </summary>
internal sealed class XlsxWorkbook : Workbook
{
    private readonly Package package;
    private readonly List<string> names = [];
    private readonly List<string> parts = [];
    private readonly CellValues values;
    private bool countsFrom1904;
    private bool awaitsCalculation;

    public XlsxWorkbook(Package package, string mainPart)
    {
        this.package = package;
        try
        {
            Dictionary<string, Relation> relations = package.RelationsOf(mainPart);
            ReadMainPart(mainPart, relations);

            // Some writers refer to a part that they leave out, and others leave out the reference.
            T Read<T>(string kind, Func<XmlPart, T> read, T otherwise)
            {
                string name = relations.Values.FirstOrDefault(to => to.Kind == kind)?.Part ?? $"xl/{kind}.xml";
                if (!package.Has(name))
                    return otherwise;
                using XmlPart xml = package.Open(name);
                T content = read(xml);
                xml.Finish();
                return content;
            }
            values = new(Read("sharedStrings", SharedTexts, []), Read("styles", Styles.Read, []), countsFrom1904);
        }
        catch
        {
            package.Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> SheetNames => names;

    public override SheetEnd ReadSheet(int sheet, Action<SheetRow> take)
    {
        using XmlPart xml = package.Open(parts[sheet]);
        SheetEnd end = new SheetReader(xml, values).Read(take);
        xml.Finish();
        return awaitsCalculation ? end with { AwaitsCalculation = true } : end;
    }

    public override void Dispose() => package.Dispose();

    private static List<string> SharedTexts(XmlPart xml)
    {
        List<string> texts = [];
        for (int list = xml.Enter(); xml.NextChild(list);)
        {
            if (xml.Name != "si")
                continue;
            texts.Add(CellValues.Unescaped(xml.RichText()));
            xml.Keep(texts[^1]);
        }
        return texts;
    }

    private void ReadMainPart(string name, Dictionary<string, Relation> relations)
    {
        using XmlPart xml = package.Open(name);
        for (int book = xml.Enter(); xml.NextChild(book);)
        {
            switch (xml.Name)
            {
                case "workbookPr":
                    countsFrom1904 = xml.Says("date1904") == true;
                    break;
                case "calcPr":
                    awaitsCalculation =
                        xml.Says("fullCalcOnLoad") == true
                        || xml.Says("calcCompleted") == false
                        || (xml["calcMode"] == "manual" && xml.Says("calcOnSave") == false);
                    break;
                case "sheets":
                    ReadSheetList(xml, relations);
                    break;
            }
        }
        xml.Finish();
    }

    private void ReadSheetList(XmlPart xml, Dictionary<string, Relation> relations)
    {
        for (int list = xml.Enter(); xml.NextChild(list);)
        {
            // A module of macros is listed as a sheet without a part.
            if (xml["id"] is "")
                continue;
            string name = CellValues.Unescaped(xml["name"] ?? "");
            if (!relations.Remove(xml["id"] ?? "", out Relation? sheet))
                throw new InvalidDataException($"its sheet {name} is missing");
            xml.Keep(name);
            names.Add(name);
            parts.Add(sheet.Part);
        }
    }
}
