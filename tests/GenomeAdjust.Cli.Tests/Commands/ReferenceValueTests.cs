namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// R's values from the program itself, so that they can be checked on each processor that it is built for.
/// </summary>
public class ReferenceValueTests : Sandbox
{
    private static string Reference(string name) => Path.Join(Repository, "tests/GenomeAdjust.Tests/Reference", name);

    [Fact]
    public void The_basic_methods_agree_with_R()
    {
        string[] methods = [.. Oracle.Basic, "hommel-robust"];
        Run(
            $"adjust {Reference("adjusted.tsv")} -o out.tsv -p p --by case --tests-column tests "
                + $"-m {string.Join(',', methods)}"
        );
        foreach (string name in methods.Select(method => method.Replace('-', '_')))
        {
            double tolerance = name is "bh" or "holm" or "hochberg" or "bonferroni" ? 0 : 1e-12;
            Relative.Equal(Numbers("out.tsv", name), Numbers("out.tsv", $"p_{name}"), tolerance, name);
        }
    }

    [Theory]
    [InlineData("qvalue", 1e-4)]
    [InlineData("tsbh", 1e-12)]
    [InlineData("bky", 1e-12)]
    public void The_adaptive_methods_agree_with_R_and_statsmodels(string method, double tolerance)
    {
        Run($"adjust {Reference("adaptive.tsv")} -o out.parquet -p p -m {method}");
        Relative.Equal(Numbers("out.parquet", method), Numbers("out.parquet", $"p_{method}"), tolerance);
    }
}
