using System.Globalization;
using System.Text.Json.Nodes;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>What the report draws, and where.</summary>
public class ReportPlotTests : ReportSandbox
{
    [Theory]
    [InlineData("#CHROM\tBEG", "{0}\t{1}", "")]
    [InlineData("hm_chrom\tpos_b38", "{0}\t{1}", "")]
    [InlineData("Chromosome\tPosition (bp)", "{0}\t{1:N0}", "")]
    [InlineData("seqnames\tstart", "chr{0}\t{1}", "")]
    [InlineData("gene\tvariant_id", "G\tchr{0}_{1}_G_A", "")]
    [InlineData("MarkerName\tn", "{0}:{1}\t5", "")]
    [InlineData("lg\tat", "{0}\t{1}", "--chromosome-column lg --position-column at")]
    [InlineData("n\tsite", "5\t{0}-{1}-A-G", "--position-column site")]
    public void Places_are_found_under_other_names_and_inside_ids(string names, string format, string options)
    {
        string Rows(string row) =>
            string.Concat(
                new[] { (3, 15_347_993, 0.01), (3, 90_000_000, 0.5), (12, 4_000, 1e-5) }.Select(at =>
                    $"{string.Format(CultureInfo.InvariantCulture, row, at.Item1, at.Item2)}\t{at.Item3}\n"
                )
            );
        Report($"{Write("plain.tsv", $"chr\tpos\tp\n{Rows("{0}\t{1}")}")} -o out.tsv");
        string expected = Classed(Page, "manhattan").Single().ToString();
        Report($"{Write("in.tsv", $"{names}\tp\n{Rows(format)}")} -o out.tsv {options}");
        Assert.Equal(expected, Classed(Page, "manhattan").Single().ToString());
    }

    [Theory]
    [InlineData("gene,p\nA,0.1\n", "no columns were found that give a chromosome and a position")]
    [InlineData("chr,pos,p\n1,left,0.1\n", "no test has a usable place in 'chr', 'pos'")]
    public void Says_why_it_has_no_Manhattan_plot(string text, string reason)
    {
        Report($"{Write("in.csv", text)} -o out.csv");
        Assert.Contains(reason, Page.Value);
        Refuses("adjust in.csv -o out.csv --report r.html --position-column at", 2, "has no column 'at'");
    }

    [Theory]
    [InlineData("log2FoldChange")]
    [InlineData("avg_log2FC")]
    [InlineData("log2(fold_change)")]
    public void A_fold_change_gives_a_volcano(string name)
    {
        Report($"{Write("in.csv", $"gene,{name},lfcSE,p\nA,-2,1,1e-4\nB,3,1,1e-6\nC,0.5,1,0.1\nD,Inf,1,0.5\n")} -m bh");
        Near([(-2, 4), (3, 6)], Points("volcano", "colour1"), 0.02);
        Near([(0.5, 1)], Points("volcano", "even"), 0.02);
        Assert.Contains("no finite fold change: 1 p-value", Page.Value);
    }

    [Fact]
    public void A_repeated_name_pairs_with_its_own_fold_change()
    {
        Report($"{Write("in.csv", "logFC,pval,logFC.1,pval.1\n1,0.5,-2,1e-4\n1,0.5,3,1e-6\n")} -p pval.1 -m bh");
        Near([(-2, 4), (3, 6)], Points("volcano", "colour1"), 0.02);
    }

    [Fact]
    public void A_filter_shows_its_curve_and_its_choice()
    {
        Report($"{FilterTests.Deseq(this, "counts")} --filter-by baseMean --alpha 0.1 --summary s.json");
        JsonNode column = Json("s.json")["columns"][0];
        (double quantile, double found) = Points("filter", "dots").Single();
        Assert.Equal((double)column["filter"]["quantile"], quantile, 0.003);
        Assert.Equal(Numbers("counts.csv", "padj").Count(padj => padj < 0.1), found, 0.5);
        Assert.Equal($"{column["filter"]["filtered"]}", Figure("filtered out"));
        Assert.Contains($"left out {column["filter"]["filtered"]} tests with baseMean below", Page.Value);
        Assert.Contains("Love MI, Huber W, Anders S (2014)", Page.Value);
    }

    [Fact]
    public void Six_p_values_are_drawn_where_they_belong()
    {
        Report($"{Write("six.csv", Six)} -o out.csv -m holm");
        double[] p = [0.7, 0.2, 0.03, 0.0201, 0.0085, 0.0045];
        Near(p.Select((value, i) => (-Math.Log10((6 - i) / 7.0), -Math.Log10(value))), Points("qq", "dots"));
        double[] holm = [0.7, 0.4, 0.09, 0.0804, 0.0425, 0.027];
        var adjusted = p.Zip(holm, (raw, value) => (-Math.Log10(raw), -Math.Log10(value)));
        Near(adjusted.Reverse(), Points("adjusted", "dots").Distinct());
        var steps = holm.Order().Take(4).SelectMany((q, i) => new (double, double)[] { (q, i), (q, i + 1) });
        Near([(0, 0), .. steps, (0.2, 4)], Points("discoveries", "dash0"), 0.0003);
        Assert.Equal([4, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0], Bars());
        Assert.Empty(Classed(Page, "manhattan"));

        // R: -log10(qbeta(0.025, 1:6, 6:1)), then -log10(qbeta(0.975, 6:1, 1:6)).
        double[] band = [2.376, 1.364, 0.928, 0.652, 0.445, 0.267, 0.002, 0.019, 0.055, 0.109, 0.193, 0.338];
        Assert.All(band.Zip(Points("qq", "band")), pair => Assert.Equal(pair.First, pair.Second.Y, 0.005));
    }

    [Fact]
    public void Zero_and_tiny_p_values_leave_room_for_the_rest()
    {
        Report(
            $"{Write("in.csv", "chr,pos,p\n1,1e6,0\n1,2e6,1e-900\n1,3e6,1e-5\n1,4e6,0.5\n")} -o out.csv -m bonferroni"
        );
        Assert.Equal(["0|0", "1e-900|4e-900"], Rows("hits").Take(2).Select(row => $"{row[^2]}|{row[^1]}"));
        Dictionary<string, double> ticks = Ticks("manhattan", "y").ToDictionary();
        double[] heights = [.. Coordinates(Marks("manhattan", "dots")).Select(point => point.Y)];
        Assert.Equal(ticks["p = 0"], heights[0]);
        Assert.InRange(heights[1], ticks["1000"], ticks["100"]);
        Assert.Equal(ticks["5"], heights[2], 1.0);
        Assert.True(ticks["0"] - ticks["5"] > 150, "1e-5 stands well clear of the axis");
        Assert.Contains("has 1 zero", Classed(Page, "warnings").Single().Value);
    }

    [Theory]
    [InlineData("CHROM GENPOS P\n1 1000000 0.1\n1 5000000 0.2\n")]
    [InlineData("CHR GENPOS BP P\nchr1 0.01 1000000 0.1\n01 0.05 5000000 0.2\n1 0 far 0.3\n1 0 -4 0.3\nNA 0 7 0.3\n")]
    public void The_position_is_found_in_each_layout(string table)
    {
        Report($"{Write("in.txt", table)} -o out.txt");
        Assert.Contains("position on chromosome 1 (Mb)", Page.Value);
        Near([(1, 1), (5, 0.699)], Points("manhattan", "dots"), 0.02);
        Assert.Equal(table.Contains("far"), Page.Value.Contains("chromosome or position: 3 p-values"));
    }

    [Fact]
    public void A_damaged_position_column_does_not_stop_the_job()
    {
        Sql("copy (select i::int as pos, 1 as chrom, u(i, 0) as p from range(100) t(i)) to './in.parquet'");
        byte[] bytes = Bytes("in.parquet");
        bytes.AsSpan("PAR1".Length, 12).Fill(0xff);
        Report($"{Write("in.parquet", bytes)} -o out.parquet");
        Assert.Matches("no Manhattan plot.*column 'pos'", Classed(Page, "warnings").Single().Value);
        Assert.Equal(10, Rows("hits").Length);
    }

    [Fact]
    public void Partitions_name_the_chromosomes()
    {
        foreach (string name in new[] { "M", "X", "10", "2" })
            Write($"in/chrom=chr{name}/part.csv", "pos,p\n1,0.1\n900,0.2\n");
        Report("in -o out");
        Assert.Equal(["2", "10", "X", "MT"], Ticks("manhattan", "x").Select(tick => tick.Text));
    }

    [Fact]
    public void Absent_tests_count_in_the_expected_p_values()
    {
        Report($"{Write("in.csv", "p\n1e-5\n2e-4\n")} -o out.csv --tests 999");
        Near([(2.699, 3.699), (3, 5)], Points("qq", "dots"));
        Assert.Equal(("999", "2", "–"), (Figure("tests"), Figure("in the input"), Figure("inflation λ")));
    }

    [Fact]
    public void With_weights_the_line_is_the_largest_rejected_raw_p()
    {
        // The weights have mean 1, and Bonferroni gives 3 p / w = 0.045, 0.06 and 1.
        Report($"{Write("in.csv", "p,w\n0.03,2\n0.01,0.5\n0.9,0.5\n")} -o out.csv -m bonferroni --weights w");
        Assert.Equal(["1", "0.03"], Rows("methods")[0][1..3]);
        Assert.Contains("weighted Bonferroni", Page.Value);
    }

    [Fact]
    public void Genomic_control_shows_the_corrected_p_values()
    {
        // R: pchisq(qchisq(0.0045, 1, lower.tail = FALSE) / 2, 1, lower.tail = FALSE).
        Report($"{Write("six.csv", Six)} -o out.csv --genomic-control 2");
        Assert.Equal(("2.000", "0.0446"), (Figure("λ of genomic control (GC)"), Rows("hits")[0][1]));
        Assert.Contains("Devlin B, Roeder K (1999)", Page.Value);
    }

    [Theory]
    [InlineData("p\n")]
    [InlineData("chr,pos,p\n1,1,NA\n")]
    public void A_table_without_p_values_has_no_plots(string table)
    {
        Report($"{Write("in.csv", table)} -p p -o out.csv");
        Assert.Equal("0", Figure("tests"));
        Assert.Empty(Page.Descendants("svg"));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Thinning_keeps_the_peak_whatever_the_threads_and_memory()
    {
        Sql(
            """
            copy (select 'scaffold' || (hash(i) % 300) as chrom, (u(i, 0) * 1e8)::int as pos, 'v' || i as snp,
                         case when i = 555555 then 1e-25 else greatest(round(u(i, 1), 4), 1e-4) end as p
                  from range(1500000) t(i)) to './in.parquet'
            """
        );
        Report("in.parquet -o out.parquet -m bh --threads 4");
        string first = Read("run.html");
        Report(
            "in.parquet -o out.parquet -m bh --threads 1 --memory "
                + $"{LeastMemory("in.parquet -o out.parquet -m bh --report run.html")}M --summary s.json"
        );
        Assert.True((long)Json("s.json")["spilled_bytes"] > 0);
        Assert.Equal(first, Read("run.html"));
        Assert.Equal(
            Show("select snp from './in.parquet' order by p, snp[2:]::int limit 10"),
            string.Join(' ', Rows("hits").Select(row => row[3]))
        );
        Assert.Equal(25, Value("manhattan", "y", Coordinates(Marks("manhattan", "dots")).Min(point => point.Y)), 0.03);
        Assert.Equal(25, Points("qq", "dots")[^1].Y, 0.03);
    }
}
