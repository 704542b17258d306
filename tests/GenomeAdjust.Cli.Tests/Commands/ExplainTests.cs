using System.Text.RegularExpressions;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Cli.Tests;

public class ExplainTests : Sandbox
{
    /// <summary>R: 1 - 0.95^(1 / 10), and 1 - 0.996^10.</summary>
    [Fact]
    public void Effective_tests_stand_in_for_the_size()
    {
        string shown = Run("explain --p 0.004,0.0051 -m bonferroni,sidak --effective-tests 10").Out;
        Assert.Matches(@"0.00400 +\| 0.00500 +0.04000 +0.04000 +reject +\| 0.00512 +0.03929", shown);
        Assert.Contains(
            "sidak: corrects for 10 effective tests, and compares every p with 0.00512. It rejects 2.",
            shown
        );
        Refuses("explain --p 0.01 -m bh --effective-tests 10", 2, "--effective-tests");
    }

    private const string Wright =
        "0.0029433044855816,0.0066810635247239,0.0694049179278433,0.1390283635533,0.1390283635533,0.7022234182152";

    [Fact]
    public void Reproduces_Wrights_tables_3_and_4()
    {
        string[] lines = Lines($"--p {Wright} -m bonferroni,hochberg,hommel");
        Assert.Contains(
            "6 0.70222 | 0.00833 4.2133 1.00000 retain | 0.05000 0.70222 0.70222 retain | 0.01250 - 0.70222 retain",
            lines
        );
        Assert.Contains("size 6 5 j = 4 3 2 1", lines);
        Assert.Contains("with rank 3 0.01766 0.03341 0.18537 0.20821 0.13881 0.06940", lines);
    }

    /// <summary>Chen, Feng and Yi 2017.</summary>
    [Fact]
    public void Walks_through_Holm()
    {
        string[] lines = Lines("--p 0.0201,0.0045,0.0085,0.1,0.3,0.7 -m holm");
        Assert.Equal(
            [
                "1 0.00450 | 0.00833 0.02700 0.02700 reject",
                "2 0.00850 | 0.01000 0.04250 0.04250 reject",
                "3 0.02010 | 0.01250 0.08040 0.08040 retain, stop",
            ],
            lines[4..7]
        );
        Assert.Contains(
            "holm: steps down from the smallest p and stops at rank 3, where 0.02010 > 0.01250. It rejects 2.",
            lines
        );
    }

    [Fact]
    public void The_critical_values_lead_to_the_decisions_of_every_method()
    {
        double[] p = [.. Shapes.Make("signal", 300).Order()];
        foreach (Method method in Method.All.Except([Method.LocalFdr]))
        {
            var explanation = new Explanation(p, p.Length, method, new MethodSettings(0.05));
            bool[] meets = [.. p.Select((value, i) => value <= explanation.CriticalValue(i + 1))];
            int rejected =
                explanation.Direction == Direction.Down
                    ? Array.IndexOf(meets, false)
                    : Array.LastIndexOf(meets, true) + 1;
            Assert.Equal(PValues.Adjust(p, method).Count(q => q <= 0.05), rejected);
        }
    }

    [Fact]
    public void Shows_the_top_of_a_file()
    {
        int rejected = Oracle.Adjust("bh", Numbers(Sample("gwas.parquet"), "p_value")).Count(q => q <= 0.05);
        string[] lines = Lines("$SAMPLES/gwas.parquet -m bh --top 3");
        Assert.EndsWith("the first 3 ranks", lines[0]);
        Assert.Contains(lines, line => line.Contains($"stops at rank {rejected},", StringComparison.Ordinal));
    }

    private string[] Lines(string arguments) => Regex.Replace(Run($"explain {arguments}").Out, " +", " ").Split('\n');
}
