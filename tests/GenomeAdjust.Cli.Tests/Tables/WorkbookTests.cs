using System.IO.Compression;

namespace GenomeAdjust.Cli.Tests;

public class WorkbookTests : Sandbox
{
    [Theory]
    [InlineData("study.xlsx")]
    [InlineData("study.xls")]
    public void The_sheet_with_p_values_is_read_with_all_its_digits(string name)
    {
        Outcome outcome = Run($"adjust {Workbook(name)} -o - -m bonferroni --output-format csv");
        Assert.Equal(
            "gene,when,note,pvalue,pvalue_bonferroni\n"
                + $"A,2024-09-02,a\tb,0.0012345678901234,{3 * 0.0012345678901234}\n"
                + "#B,,=x,0.04,0.12\nC,,Åsa,,NA\nD,,,1e-400,3e-400\n",
            outcome.Out
        );
        Assert.Contains("only the sheet 'Table S1'", outcome.Error);
    }

    [Fact]
    public void Rich_texts_times_and_supplied_results_are_read()
    {
        Outcome outcome = Run($"adjust {Workbook("shapes.xlsx")} -o - -m bonferroni --output-format csv");
        Assert.Equal(
            "trait,gene,when,p,p_bonferroni\nBMI,FTO (intron),2024-02-29 13:30:00,0.125,0.375\n"
                + "BMI,MC4R,1.12:00:00,0.25,0.75\nheight,TRUE,,0.0625,0.1875\n",
            outcome.Out
        );
        Assert.Contains("row 3.", outcome.Error);
    }

    [Fact]
    public void Of_several_tables_the_user_chooses()
    {
        Refuses($"adjust {Workbook("two.xlsx")} -o out.tsv", 2, "--sheet Liver  --sheet 'Whole blood'");
        Refuses($"adjust {Workbook("two.xlsx")} -o out.tsv --sheet Lung", 2, "no sheet 'Lung'");
        Refuses($"adjust {Workbook("two.xlsx")} -o out.xlsx --sheet Liver", 2, "cannot be written");
        Run($"adjust {Workbook("two.xlsx")} -o out.parquet -m bh --sheet 'whole blood' --hits hits.tsv");
        Assert.Equal([0.04, 0.5], Numbers("out.parquet", "p_bh"));
        Assert.Equal("gene\tp\tp_bh\nA\t0.02\t0.04\n", Read("hits.tsv"));
    }

    [Fact]
    public void The_sheet_with_just_the_given_name_comes_before_one_that_is_named_alike()
    {
        using (
            ZipArchive book = ZipFile.Open(
                At(Write("alike.xlsx", File.ReadAllBytes(Workbook("two.xlsx")))),
                ZipArchiveMode.Update
            )
        )
        {
            ZipArchiveEntry list = book.GetEntry("xl/workbook.xml");
            string text;
            using (var reader = new StreamReader(list.Open()))
                text = reader.ReadToEnd();
            list.Delete();
            using var writer = new StreamWriter(book.CreateEntry("xl/workbook.xml").Open());
            writer.Write(text.Replace("Whole blood", "Liver "));
        }
        Run("adjust alike.xlsx -o out.parquet -m bh --sheet 'Liver '");
        Assert.Equal([0.04, 0.5], Numbers("out.parquet", "p_bh"));
    }

    [Fact]
    public void In_a_folder_a_workbook_becomes_TSV()
    {
        Write("in/a.xlsx", File.ReadAllBytes(Workbook("two.xlsx")));
        Write("in/~$a.xlsx", "Excel's lock");
        Write("in/b.csv", "gene,p\nC,0.9\n");
        Run("adjust in -o out -m bonferroni --sheet Liver");
        Assert.Equal([0.03, 1], Numbers("out/a.tsv", "p_bonferroni"));
    }

    [Theory]
    [InlineData("--sheet Merged --by Trait", "p", new[] { 0.02, 0.4, 0.08, double.NaN, 0.2 })]
    [InlineData("--sheet Twice -p V5", "V5", new[] { 0.4, 0.6 })]
    [InlineData("--sheet 'From R'", "pvalue", new[] { 0.02, 0.08 })]
    public void A_table_is_read_as_it_looks(string options, string column, double[] expected)
    {
        Run($"adjust {Workbook("supplement.xlsx")} -o out.parquet -m bonferroni {options}");
        Relative.Equal(expected, Numbers("out.parquet", $"{column}_bonferroni"));
    }

    [Fact]
    public void The_options_that_a_message_offers_work()
    {
        string job = $"adjust {Workbook("supplement.xlsx")} -o out.tsv";
        Refuses($"{job} --sheet Twice", 2, "-p 'Discovery P'  -p 'Replication P'");
        Assert.Contains("Replication P_bh", Run($"{job} --sheet Twice -p 'Replication P'").Out);
        Assert.Contains("V5_bh", Run($"{job} --sheet Twice -p V5").Out);
        const string Option = @"-p $'P\x0avalue'";
        Refuses($"adjust {Write("in.csv", "\"P\nvalue\",other_pval\n0.1,0.2\n0.3,0.4\n")}", 2, Option);
        Assert.Contains("no result for 1 formula", Run($"{job} --sheet Formula {Option}").Error);
    }

    [Fact]
    public void A_damaged_workbook_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Workbook("two.xlsx"));
        Refuses($"adjust {Write("cut.xlsx", bytes[..^100])} -o out.tsv", 3, "cut short");
        bytes[bytes.AsSpan().IndexOf("xl/worksheets/sheet1.xml"u8) + 200] ^= 1;
        Refuses($"adjust {Write("flipped.xlsx", bytes)} -o out.tsv", 3, "damaged");
        Refuses($"adjust {Write("cut.xls", File.ReadAllBytes(Workbook("study.xls"))[..1500])} -o out.tsv", 3, "Excel");
    }

    private static string Workbook(string name) => Fixture($"Workbooks/{name}");
}
