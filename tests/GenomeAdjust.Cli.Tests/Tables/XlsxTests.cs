using System.IO.Compression;
using System.Text;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>What ECMA-376 allows in a workbook, and what it does not. The sheets are written as their XML.</summary>
public class XlsxTests : Sandbox
{
    private const string Header = "<row><c t='str'><v>x</v></c><c t='str'><v>p</v></c></row>";
    private const string Rows =
        "<row><c><v>1</v></c><c><v>0.25</v></c></row><row><c><v>2</v></c><c><v>0.5</v></c></row>";
    private const string FourGenes = "gene,p,p_bonferroni\ng1,0.01,0.04\ng2,0.02,0.08\ng3,0.03,0.12\ng4,0.04,0.16\n";

    [Theory]
    [InlineData("far-empty-cell.xlsx", FourGenes)]
    [InlineData("strict.xlsx", FourGenes)]
    [InlineData("column-without-width.xlsx", FourGenes)]
    [InlineData("dates-1904.xlsx", "day,p,p_bonferroni\n2013-07-07,0.01,0.02\n2013-07-08,0.02,0.04\n")]
    public void Workbooks_of_other_writers_are_read(string name, string expected) =>
        Assert.Equal(
            expected,
            Run($"adjust {Case($"files/{name}")} -o - -m bonferroni --output-format csv --strict").Out
        );

    [Fact]
    public void A_hidden_row_counts_and_is_named()
    {
        string log = Run($"adjust {Case("files/hidden-row.xlsx")} -o out.csv -m bonferroni").Error;
        Relative.Equal([0.05, 0.1, 0.15, 0.2, 1], Numbers("out.csv", "p_bonferroni"));
        Assert.Contains("1 hidden row is read like the others: row 6.", log);
    }

    [Fact]
    public void Formulas_that_were_never_calculated_are_no_discoveries() =>
        Refuses(
            $"adjust {Case("files/uncalculated.xlsx")} -o out.csv --invalid missing",
            3,
            "column 'p'",
            "Open and save it"
        );

    [Theory]
    [InlineData("<calcPr fullCalcOnLoad='true'/>", "")]
    [InlineData("<calcPr calcCompleted='0'/>", "")]
    [InlineData("<calcPr calcMode='manual' calcOnSave='0'/>", "")]
    [InlineData("", "<sheetCalcPr fullCalcOnLoad='1'/>")]
    public void Each_way_of_asking_for_calculation_is_known(string inBook, string inSheet)
    {
        const string Zero = "<row><c><v>3</v></c><c><f>1/2</f><v>0</v></c></row>";
        Refuses($"adjust {Book(Header + Rows + Zero, inBook, inSheet)}", 3, "never calculated");
        Assert.Equal("x,p,p_bh\n1,0.25,0.375\n2,0.5,0.5\n3,0,0\n", Adjusted(Book(Header + Rows + Zero)));
    }

    [Fact]
    public void Stand_ins_stop_only_a_job_that_reads_them()
    {
        const string Asks = "<calcPr fullCalcOnLoad='1'/>";
        string book = Book(Header + Rows + "<row><c><f>HYPERLINK(A1)</f><v>0</v></c><c><v>0.5</v></c></row>", Asks);
        Assert.EndsWith("\n,0.5,0.5\n", Adjusted(book));
        Assert.Equal("uncalculated-formulas", WarningsOf(book));
        Refuses($"adjust {book} --where 'x>=0'", 3, "column 'x'");
        Refuses($"adjust {book} --by x", 3, "column 'x'");

        const string Array = "<row><c><f t='array' ref='A4:B4'>C1:D1</f><v>0</v></c><c><v>0</v></c></row>";
        Refuses($"adjust {Book(Header + Rows + Array, Asks)}", 3, "column 'p'");
        const string Supplied = "<row><c><v>3</v></c><c><f>1/2</f><v>0.5</v></c></row>";
        Assert.Contains("may be out of date", Run($"adjust {Book(Header + Rows + Supplied, Asks)}").Error);
        Refuses($"adjust {Book("<row><c><f>1/2</f><v>0</v></c></row>", Asks)}", 3, "never calculated");
    }

    [Theory]
    [InlineData("t='s'", "<v>0</v>", "BRCA1")]
    [InlineData(
        "t='inlineStr'",
        "<is><r><rPr/><t>a</t></r><r><t> </t></r><r><t>b</t></r><rPh><t>c</t></rPh></is>",
        "a b"
    )]
    [InlineData("t='str'", "<v>a_x0041__x005F_x0041_&amp;<![CDATA[<]]></v>", "aA_x0041_&<")]
    [InlineData("t='b'", "<v>1</v>", "TRUE")]
    [InlineData("t='e'", "<v>#DIV/0!</v>", "")]
    [InlineData("t='d'", "<v>2024-02-29T13:30:00Z</v>", "2024-02-29 13:30:00")]
    [InlineData("", "<v>0.10000000000000001</v>", "0.1")]
    [InlineData("", "<v>1E-400</v>", "1E-400")]
    [InlineData("s='1'", "<v>59</v>", "1900-02-28")]
    [InlineData("s='1'", "<v>61</v>", "1900-03-01")]
    [InlineData("s='2'", "<v>45351.75</v>", "2024-02-29 18:00:00")]
    [InlineData("s='3'", "<v>1.5</v>", "1.12:00:00")]
    [InlineData("s='4'", "<v>1.5</v>", "1.5")]
    [InlineData("s='5'", "<v>1.5</v>", "1.5")]
    public void A_cell_is_read_by_its_type_and_style(string attributes, string content, string expected) =>
        Assert.EndsWith(
            $"\n{expected},0.5,0.5\n",
            Adjusted(Book($"{Header}{Rows}<row><c {attributes}>{content}</c><c><v>0.5</v></c></row>"))
        );

    [Fact]
    public void Cells_stand_where_they_say_and_a_far_off_note_widens_no_row()
    {
        const string Backwards = "<row r='9'><c r='B9'><v>0.5</v></c><c r='A9'><v>3</v></c></row>";
        const string FarOff = "<row r='1048576'><c r='XFD1048576' t='str'><v>note</v></c></row>";
        Run($"adjust {Book(Header + Rows + Backwards + FarOff)} -o out.tsv -m bonferroni");
        Assert.Contains("\n3\t0.5\t\t1\n", Read("out.tsv"));
        Assert.InRange(Bytes("out.tsv").Length, 0, 1_100_000);
        Refuses($"adjust {Book(Header + Rows + Backwards.Replace("0.5", "2"))}", 3, "line 9");
    }

    [Theory]
    [InlineData("<row r='2000000000'/>", "16,777,216 rows")]
    [InlineData("<row r='99999999999999999999'/>", "16,777,216 rows")]
    [InlineData("<row><c r='ZZZZZZZZZZZZZZ4'/></row>", "32,768 columns")]
    [InlineData("<row><c r='A4'><v>1</v></c><c r='A4'><v>2</v></c></row>", "two cells in one column")]
    [InlineData("<row><c t='s'><v>7</v></c></row>", "a text that is missing")]
    [InlineData("<row>", "damaged")]
    public void What_no_workbook_can_hold_is_refused(string row, string phrase) =>
        Refuses($"adjust {Book(Header + Rows + row)} -o out.csv", 3, phrase);

    [Theory]
    [InlineData("<row><c t='str'><v>", "a", "</v></c></row>", "bytes for one tag or text")]
    [InlineData("<row a='", "a", "'/>", "bytes for one tag or text")]
    [InlineData("<row><c><is>", "<r><t>aaaaaaaaaa</t></r>", "</is></c></row>", "characters in a cell")]
    [InlineData("<row>", "<c/>", "</row>", "32,768 columns")]
    [InlineData("", "<a>", "", "levels of nesting")]
    public void A_small_file_that_unpacks_far_meets_a_limit(string start, string repeated, string end, string phrase) =>
        Refuses($"adjust {Book(Header + start + Repeat(repeated, 5 << 20) + end)}", 3, phrase);

    [Fact]
    [Trait("Length", "Long")]
    public void Shared_texts_count_towards_the_memory()
    {
        string book = Book(Header + Rows, shared: Repeat($"<si><t>{new string('a', 100)}</t></si>", 60 << 20));
        Refuses($"adjust {book} --memory 200M", 2, "Reading the workbook", "at least");
        Assert.Equal("x,p,p_bh\n1,0.25,0.5\n2,0.5,0.5\n", Adjusted($"{book} --memory 2G"));
    }

    [Fact]
    public void Cells_that_are_strewn_over_a_sheet_are_no_table()
    {
        static string Letters(int column) => column < 0 ? "" : Letters(column / 26 - 1) + (char)('A' + column % 26);
        IEnumerable<string> diagonal = Enumerable
            .Range(0, 16_000)
            .Select(n => $"<row><c r='{Letters(n)}'><v>1</v></c></row>");
        Refuses($"adjust {Book(string.Concat(diagonal))}", 3, "strewn over 16,000 rows and 16,000 columns");
    }

    private static string Repeat(string text, int length) =>
        new StringBuilder().Insert(0, text, length / text.Length).ToString();

    private string Adjusted(string job) => Run($"adjust {job} -o - -m bh --output-format csv").Out;

    private string Book(string rows, string inBook = "", string inSheet = "", string shared = "<si><t>BRCA1</t></si>")
    {
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] =
                $"<x:workbook xmlns:x='x' xmlns:r='r'>"
                + $"<x:sheets><x:sheet name='S' r:id='a'/></x:sheets>{inBook}</x:workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                "<Relationships><Relationship Id='a' Type='x/worksheet' Target='/xl/the%20sheet.xml'/>"
                + "<Relationship Id='b' Type='x/sharedStrings' Target='../xl/texts.xml'/></Relationships>",
            ["xl/The sheet.xml"] = $"<worksheet><sheetData>{rows}</sheetData>{inSheet}</worksheet>",
            ["xl/texts.xml"] = $"<sst>{shared}</sst>",
            ["xl/styles.xml"] = """
                <styleSheet><numFmts>
                <numFmt numFmtId='164' formatCode='[$-409]d\-mmm\-yy;@'/><numFmt numFmtId='165' formatCode='[h]:mm'/>
                <numFmt numFmtId='166' formatCode='[Red]"days: "0.0E+00'/><numFmt numFmtId='167' formatCode='General'/>
                </numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs>
                <xf/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/><xf numFmtId='167'/>
                </cellXfs></styleSheet>
                """,
        };
        File.Delete(At("book.xlsx"));
        using ZipArchive archive = ZipFile.Open(At("book.xlsx"), ZipArchiveMode.Create);
        foreach ((string name, string xml) in parts)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
            writer.Write(xml);
        }
        return "book.xlsx";
    }
}
