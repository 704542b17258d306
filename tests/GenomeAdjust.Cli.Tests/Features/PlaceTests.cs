namespace GenomeAdjust.Cli.Tests;

/// <summary>Which columns place a row, and which of equal rows leads.</summary>
public class PlaceTests : Sandbox
{
    [Theory]
    [InlineData("chr start snp_chr pos p", "7 5000 1 1000 1e-9|7 5000 2 1000 1e-10", "1000 1000")]
    [InlineData("variant_id chr pos p", "1_1000_A_G 7 1000 1e-9|2_1000_A_G 7 1000 1e-10", "1000 1000")]
    [InlineData("snp chr pos lead_snp_chr lead_snp_pos p", "a 1 1000 1 5 1e-10|b 2 2000 1 5 1e-9", "1000 2000")]
    [InlineData("snp gene CHR TSS CHR_SNP POS p", "a g 7 5 1 1000 1e-10|b g 7 5 2 2000 1e-9", "1000 2000")]
    [InlineData("snp chr.x pos.x chr.y pos.y p", "a 7 5 1 1000 1e-10|b 7 5 2 2000 1e-9", "1000 2000")]
    [InlineData("cpg chr pos snp_chr snp_pos p", "a 1 1000 3 5 1e-10|b 2 2000 3 6 1e-9", "1000 2000")]
    [InlineData("snp chr pos_cM pos_Mb p", "a 1 0.5 1.25 1e-10|b 1 0.6 1.8 1e-9", "1250000 1800000")]
    [InlineData("snp chr pos p", "a PAR1 1000 1e-10|b X 2000 1e-9|c XY 3000 1e-9", "1000")]
    [InlineData("snp chr pos p", "a 23 1000 1e-10|b X 2000 1e-9|c 29 3000 1e-8", "1000 2000 3000")]
    public void The_place_is_that_of_the_variant(string header, string rows, string starts)
    {
        Run($"adjust {Write("in.txt", $"{header}\n{rows.Replace('|', '\n')}\n")} --loci loci.tsv");
        Assert.Equal(starts, Show("select locus_start from './loci.tsv'"));
    }

    [Fact]
    public void The_chromosome_of_a_gene_does_not_place_a_variant_far_from_it()
    {
        Write("in.txt", "gene_chr gene_start snp_pos p\n7 5000000 1000 1e-9\n7 5000000 90000000 1e-10\n");
        Refuses("adjust in.txt --loci loci.tsv", 2, "may not be the chromosome", "--column chromosome=gene_chr");
        Run("adjust in.txt --loci loci.tsv --column chromosome=gene_chr");
        Refuses("adjust in.txt --loci loci.tsv --column position=none", 2, "no columns of chromosome and position");
    }

    [Theory]
    [InlineData("zero-ties.tsv")]
    [InlineData("in.parquet")]
    public void Zeros_among_the_hits_are_ordered_by_the_statistic(string input)
    {
        Shell($"cp '{Case("columns/zero-ties.tsv")}' .");
        Sql("copy (from './zero-ties.tsv') to './in.parquet'");
        Run($"adjust {input} --effective-tests 1e6 --hits hits.tsv");
        Assert.Equal(
            Show("select SNP from './in.parquet' where P = 0 order by abs(BETA / SE) desc"),
            Show("select SNP from './hits.tsv'")
        );
    }
}
