using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The report's figures, tables and text.</summary>
public class ReportPageTests : ReportSandbox
{
    [Fact]
    public void A_gwas_shows_its_figures_hits_and_cutoff()
    {
        string gwas = Sample("gwas.parquet");
        Report($"{gwas} -o out.parquet -m bh --summary s.json");
        double[] p = Numbers(gwas, "p_value");
        double[] bh = Oracle.Adjust("bh", p);
        Assert.Equal(("4,981", "19", "0"), (Figure("tests"), Figure("missing"), Figure("zeros")));
        Assert.Equal((double)Json("s.json")["columns"][0]["pi0"], Number(Figure("share of nulls π₀")), 0.00051);
        Assert.Equal($"{bh.Count(q => q <= 0.05)}", Rows("methods")[0][1]);
        Lead[] leads =
        [
            .. LociOracle
                .Of(Numbers(gwas, "chromosome"), Numbers(gwas, "base_pair_location"), p, threshold: 1)
                .Take(10),
        ];
        Assert.Equal(leads.Select(lead => $"{lead.Row + 1:N0}"), Rows("hits").Select(row => row[0]));
        string[] names = Show($"select rsid from '{gwas}'").Split(' ');
        Assert.Equal(leads.Select(lead => names[lead.Row]), Rows("hits").Select(row => row[3]));
        foreach ((string[] row, Lead lead) in Rows("hits").Zip(leads))
            Relative.Equal(bh[lead.Row], Number(row[5]), 0.005);
        Assert.Contains(names[leads[0].Row], Classed(Page, "name").Select(label => label.Value));
        double genomeWide = Number(Regex.Match(Marks("manhattan", "guide"), @" (\d+)H").Groups[1].Value);
        Assert.Equal(7.301, Value("manhattan", "y", genomeWide), 0.02);

        double cutoff = p.Where((_, row) => bh[row] <= 0.05).Max();
        double line = Number(Regex.Match(Marks("manhattan", "cutoff"), @" (\d+)H").Groups[1].Value);
        Assert.Equal(-Math.Log10(cutoff), Value("manhattan", "y", line), 0.02);
        Assert.Equal(Enumerable.Range(1, 22).Select(c => $"{c}"), Ticks("manhattan", "x").Select(tick => tick.Text));
        Assert.Contains(
            "4,981 tests were adjusted by the Benjamini-Hochberg procedure (Benjamini and Hochberg 1995)",
            Page.Value
        );
        Assert.Contains("Series B 57, 289–300", Page.Value);
    }

    [Theory]
    [InlineData("tsv", "")]
    [InlineData("parquet", "")]
    [InlineData("tsv", "--genomic-control 1")]
    public void With_loci_the_table_lists_just_those(string format, string options)
    {
        // The third row leads a locus, though the second is better and lies in the same short stretch.
        Sql(
            "copy (from (values (1, 1000, 'a', 1e-30), (1, 1099, 'b', 1e-20), (1, 1100, 'c', 1e-10), (2, 5, 'd', "
                + $"0.5)) t(chr, pos, snp, p)) to './in.{format}'"
        );
        Report($"in.{format} -m bh --loci loci.tsv --locus-distance 100 {options}");
        Assert.Equal(
            ["a 1,000–1,099 2", "c 1,100–1,100 1"],
            Rows("hits").Select(row => $"{row[3]} {row[^3]} {row[^2]}")
        );
        Assert.Contains("less than 0.1 kb away", Page.Value);
    }

    [Fact]
    public void Genes_that_lie_side_by_side_are_all_listed()
    {
        Report($"{Write("in.csv", "gene,chr,start,p\nA,1,100,0.01\nB,1,200,0.02\n")} -m bh");
        Assert.Equal(["A", "B"], Rows("hits").Select(row => row[3]));
    }

    [Fact]
    public void One_bad_phenotype_among_a_thousand_is_seen()
    {
        // Half of the phenotypes have two tests, whose lambda is wild by chance.
        Sql(
            """
            copy (select 'trait' || t as trait,
                         if(t = 500, pow(u(t * 400 + i, 0), 2), if(t = 7 and i < 9, 1e-9, u(t * 400 + i, 0))) as p
                  from range(1000) a(t), range(400) b(i) where t <= 500 or i < 2) to './in.parquet'
            """
        );
        Report("in.parquet -m holm --by trait");
        string[][] tables =
        [
            .. Classed(Page, "families")
                .Select(table => table.Descendants("td").Take(4).Select(cell => cell.Value).ToArray()),
        ];
        Assert.Equal(["trait7", "400", "9"], tables[0][..3]);
        Assert.Equal("trait500", tables[1][0]);
        Assert.InRange(Number(tables[1][3]), 2.3, 3.6);
    }

    [Fact]
    public void Says_how_absent_groups_were_counted()
    {
        Report("$SAMPLES/eqtl -m bonferroni --by phenotype_id --across bh --groups 50");
        Assert.Contains("across 50 families", Page.Value);
        Assert.Contains("Families without a reported p-value were counted as p = 1.", Page.Value);
    }

    [Fact]
    public void Says_that_groups_control_nothing_across_them()
    {
        Report($"{Case("across.tsv")} -o out.csv --by gene");
        Assert.Contains("no error rate is controlled across the families", Page.Value);
    }

    [Fact]
    public void Text_from_the_input_stays_text()
    {
        const string Markup = "</td><script>alert('x')</script>&amp;";
        Write("<b>.tsv", $"chr\tpos\tgene\t<i>p\n<u>\t1\t{Markup}\t0\n<s>\t2\tb\u0001\t0.5\n");
        Report("'<b>.tsv' -p '<i>p' -o out.tsv --by gene");
        Assert.Equal(Markup, Rows("hits")[0][3]);
        Assert.Equal(["<s>", "<u>"], Ticks("manhattan", "x").Select(tick => tick.Text));
        Assert.DoesNotContain(Page.Descendants(), element => element.Name.LocalName is "script" or "i" or "u" or "s");
        Assert.DoesNotContain(Page.Descendants().Attributes(), used => used.Name.LocalName is "src" or "href");
    }

    [Fact]
    public void Groups_get_pooled_figures()
    {
        Report("$SAMPLES/eqtl -o out --by phenotype_id -m bh");
        (string lambda, string pi0) = (Figure("pooled inflation λ"), Figure("pooled share of nulls π₀"));
        Assert.Contains("2,000 tests within 20 families", Page.Value);
        Run("adjust $SAMPLES/eqtl -o one --summary s.json");
        Assert.Equal((double)Json("s.json")["columns"][0]["lambda"], Number(lambda), 0.01);
        Assert.Equal((double)Json("s.json")["columns"][0]["pi0"], Number(pi0), 0.00051);
    }

    [Fact]
    public void Every_method_has_a_full_reference()
    {
        Report($"{Write("six.csv", Six)} -o out.csv -m {string.Join(',', Method.All)}");
        string[] references = [.. Classed(Page, "references").Single().Elements().Select(item => item.Value)];
        Assert.Equal(15, references.Length);
        Assert.All(references, reference => Assert.Matches(@"\(\d{4}\)\. .+ \d+, \d+–\d+\.$", reference));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Shards_give_the_same_page()
    {
        Sql(
            """
            copy (select i % 2 as part, 'c' || (hash(i) % 60) as chrom, (u(i, 0) * pow(1000, part + 1))::int as pos,
                         round(pow(u(i, 1), 2), 3) as p
                  from range(6000) t(i)) to './in' (format parquet, partition_by part)
            """
        );
        Report("in -o local");
        Outcome staged = Shell(
            """
            genomeadjust submit in -o out --report staged.html --prepare | while read stage tasks; do
              for task in $(seq 0 $((tasks - 1))); do genomeadjust stage out.work $stage --task $task & done
              wait; echo "$stage $tasks"
            done
            """
        );
        Assert.Contains("report 2", staged.Out);
        Assert.Equal(Read("run.html"), Read("staged.html"));
    }

    [Fact]
    public void Many_columns_stay_under_three_megabytes()
    {
        int[] columns = [.. Enumerable.Range(1, 15)];
        string scattered = string.Join(',', columns.Select(c => $"pow(10, -25 * u(i, {c})) as p{c}"));
        Sql($"copy (select i % 22 as chrom, i as pos, {scattered} from range(25000) t(i)) to './in.parquet'");
        Report($"in.parquet -o out.parquet {string.Join(' ', columns.Select(c => $"-p p{c}"))}");
        Assert.InRange(Bytes("run.html").Length, 2_000_000, 3_000_000);
        Assert.Equal(15, Rows("overview").Length);
        Assert.Contains($"first {Page.Descendants("section").Count()} of 15 columns", Page.Value);
    }
}
