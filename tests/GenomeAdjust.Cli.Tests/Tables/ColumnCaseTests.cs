using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Made-up tables in which a column or a row is not what it seems. The counts are R's.</summary>
public class ColumnCaseTests : Sandbox
{
    private const string Loci = "--effective-tests 1e6 --loci loci.tsv";

    public ColumnCaseTests() => Shell($"cp -r '{Case("columns")}'/. .");

    [Theory]
    [InlineData("model-p.tsv", 500, 26, "guessed-column")]
    [InlineData("model-p.tsv -p twas_z_pop1", 500, 26, "")]
    [InlineData("one-sided-z.tsv --scale z", 500, 46, "one-sided")]
    [InlineData("one-sided-z.tsv --scale z-upper", 500, 33, "")]
    [InlineData("rounded-to-powers.tsv", 120, 13, "")]
    [InlineData("rounded-to-powers.tsv -p P-value", 120, 8, "few-digits")]
    [InlineData("rounded-to-powers.tsv -p 'Log P-value' --scale ln", 120, 13, "")]
    [InlineData("quoted-number-header.csv -p V2", 4, 1, "")]
    [InlineData("filler-zeros.tsv", 120, 27, "filler-zeros")]
    [InlineData("filler-zeros.tsv --missing 0", 105, 11, "")]
    [InlineData("test-and-parts.csv", 600, 54, "combined-rows")]
    [InlineData("test-and-parts.csv --where component=H", 200, 23, "")]
    [InlineData("intercept-rows.csv", 260, 142, "intercept-rows")]
    [InlineData("intercept-rows.csv --where term=treated", 130, 7, "")]
    [InlineData("multixcan.txt", 120, 11, "")]
    [InlineData("footer.xlsx", 120, 10, "footer")]
    [InlineData("bounds.xlsx --bounds value", 120, 10, "bounds")]
    [InlineData("phecodes.csv", 120, 10, "")]
    public void Counts_the_tests_and_names_its_doubts(string job, int tests, int discoveries, string warnings)
    {
        Assert.Equal(warnings, WarningsOf($"{job} -m bh"));
        JsonNode column = Json("s.json")["columns"][0];
        Assert.Equal((tests, discoveries), ((int)column["tests"], (int)column["methods"][0]["discoveries"]));
    }

    [Theory]
    [InlineData("gene-and-variant-places.tsv", "snp_id", "rs41 rs42 rs43", "")]
    [InlineData("zero-ties.tsv", "SNP", "rs43", "zeros")]
    [InlineData("exponent-in-id.tsv", "locus_variants", "2", "")]
    [InlineData("kilobases.tsv", "locus_start", "4100000 20100000 48100000", "")]
    [InlineData("x-and-23.tsv", "SNP", "rs41", "chromosome-spelling")]
    [InlineData("position-zero.tsv", "SNP", "rs44", "unplaced-rows")]
    public void Loci_lie_where_the_variants_do(string input, string column, string leads, string warnings)
    {
        Sql($"copy (from './{input}') to './in.parquet'");
        foreach (string table in new[] { input, "in.parquet" })
        {
            Assert.Equal(warnings, WarningsOf($"{table} {Loci}"));
            Assert.Equal(leads, Show($"select {column} from './loci.tsv'"));
        }
    }

    [Theory]
    [InlineData("appended-column")]
    [InlineData("older-qtltools")]
    public void The_beta_distribution_shows_the_columns_of_a_table_without_a_header(string study)
    {
        Assert.Equal("", WarningsOf($"{study}/pairs.txt --by V1 -p V12 --group-table {study}/genes.txt --across bh"));
        Assert.Equal((15, 57), GenesAndPairs());
    }

    [Fact]
    public void An_appended_threshold_is_not_the_p_of_a_gene()
    {
        const string Study = "egenes-with-thresholds";
        WarningsOf($"{Study}/pairs.txt --by V1 -p V12 --group-table {Study}/genes.txt --across bh --groups 60");
        Assert.Equal(15, GenesAndPairs().Genes);
        Assert.Matches("group-p: +V19 \\(the beta distribution", Attempt($"inspect {Study}/genes.txt").Out);
    }

    [Fact]
    public void Phenotypes_that_were_permuted_together_are_joined_by_their_group()
    {
        const string Genes = "--group-table grouped-phenotypes/genes.tsv --across bh";
        Refuses($"adjust grouped-phenotypes/pairs.tsv --by phenotype_id {Genes}", 3, "--by group_id");
        Sql("copy (select *, phenotype_id[:7] as group_id from './grouped-phenotypes/pairs.tsv') to './pairs.tsv'");
        Assert.Equal("", WarningsOf($"pairs.tsv --by group_id {Genes}"));
        Assert.Equal((15, 57), GenesAndPairs());
    }

    [Fact]
    public void Identical_rows_are_named_in_any_format()
    {
        Sql(
            "copy (from './repeated-rows.tsv') to './in.parquet'; copy (select distinct * from "
                + "'./in.parquet') to './once.parquet'"
        );
        Assert.Contains("33 repeat", Run("adjust repeated-rows.tsv").Error);
        Assert.Equal(("repeated-rows", ""), (WarningsOf("in.parquet"), WarningsOf("once.parquet -m bh")));
        Assert.Equal(6, (int)Json("s.json")["columns"][0]["methods"][0]["discoveries"]);
    }

    [Fact]
    public void One_half_of_a_symmetric_matrix_is_tested()
    {
        Refuses("adjust symmetric-matrix.tsv", 2, "-p 'ASV*' --pool");
        Assert.Equal("symmetric-matrix", WarningsOf("symmetric-matrix.tsv -p 'ASV*' --pool -m holm"));
        JsonArray columns = Json("s.json")["columns"].AsArray();
        Assert.Equal(
            (120, 12),
            ((int)columns[0]["tests"], columns.Sum(column => (int)column["methods"][0]["discoveries"]))
        );
        Assert.Equal("", WarningsOf("symmetric-matrix.tsv -p '*' --pool --where '#OTU ID=*'"));
        Assert.Equal(256, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Theory]
    [InlineData("empty-gene-column.tsv", 2, "no column has both")]
    [InlineData("bounds.xlsx", 3, "--bounds value")]
    [InlineData("bounds.xlsx --bounds error --invalid missing", 3, "--bounds value")]
    public void Refuses_with_the_remedy(string job, int code, string phrase) => Refuses($"adjust {job}", code, phrase);

    private (int Genes, int Pairs) GenesAndPairs() =>
        Json("s.json")["columns"][0]["methods"][0] is var method
            ? ((int)method["across"]["discoveries"], (int)method["discoveries"])
            : default;
}
