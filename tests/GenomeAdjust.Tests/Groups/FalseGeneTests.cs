using GenomeAdjust.Traits;

namespace GenomeAdjust.Tests;

/// <summary>
/// Seeded studies in which variants come in identical pairs, so a gene of 12 has 6 independent tests. Each procedure
/// must hold the share of false genes among those that pass, and BH over all pairs must not.
/// </summary>
public class FalseGeneTests
{
    private const int Runs = 1500;
    private const int Genes = 100;
    private const int Variants = 12;
    private const int Independent = Variants / 2;
    private const double Alpha = 0.05;

    public static IEnumerable<object[]> Studies =>
        from procedure in new[] { "bonferroni", "simes", "acat", "selective", "effective", "gtex" }
        from study in new[] { (0, 1), (30, 1), (0, 0.02), (30, 0.02) }
        select new object[] { procedure, study.Item1, study.Item2 };

    [Theory, MemberData(nameof(Studies))]
    [Trait("Length", "Long")]
    public void The_share_of_false_genes_is_held(string procedure, int trueGenes, double keptUpTo)
    {
        (double rate, double error, double found) = Simulate(
            trueGenes,
            all =>
            {
                int[] kept = [.. Enumerable.Range(0, all.Length).Where(row => all[row] <= keptUpTo)];
                double[] adjusted = PValues
                    .AdjustInTwoLevels(
                        [.. kept.Select(row => all[row])],
                        [.. kept.Select(row => row / Variants)],
                        Design(procedure, all),
                        new AdjustOptions { Tests = Variants, Threads = 1 }
                    )
                    .GroupAdjusted;
                return Enumerable.Range(0, adjusted.Length).Where(gene => adjusted[gene] <= Alpha);
            }
        );

        // The combination counts a filtered test as 0.999, so on a filtered file it errs next to never.
        Assert.InRange(rate, procedure == "acat" && keptUpTo < 1 ? 0 : Alpha / 10, Alpha + 3 * error);
        Assert.InRange(found, trueGenes / 2, trueGenes);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void One_family_of_all_pairs_does_not_hold_it()
    {
        (double rate, double error, _) = Simulate(
            trueGenes: 30,
            all =>
                PValues
                    .Adjust(all, Method.BH)
                    .Index()
                    .Where(row => row.Item <= Alpha)
                    .Select(row => row.Index / Variants)
        );
        Assert.True(rate - 3 * error > Alpha, $"{rate}");
    }

    private static TwoLevelDesign Design(string procedure, double[] all) =>
        procedure switch
        {
            "simes" => new() { Within = Method.BH, Groups = Genes },
            "acat" => new() { Acat = true, Groups = Genes },
            "selective" => new()
            {
                Within = Method.BH,
                Selective = true,
                Groups = Genes,
            },
            "effective" => new() { EffectiveTests = Enumerable.Repeat<double>(Independent, Genes).ToArray() },
            "gtex" => new()
            {
                GroupP = all.Chunk(Variants).Select(gene => 1 - Math.Pow(1 - gene.Min(), Independent)).ToArray(),
                Fits = Enumerable.Repeat(new BetaFit(1, Independent), Genes).ToArray(),
            },
            _ => new() { Groups = Genes },
        };

    private static (double Rate, double StandardError, double TrueGenesFound) Simulate(
        int trueGenes,
        Func<double[], IEnumerable<int>> passingGenes
    )
    {
        var random = new Random(16);
        double Draw(int test) =>
            Math.Pow(random.NextDouble(), test / Independent < trueGenes && test % 2 == 0 ? 20 : 1);
        int[][] genes =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(_ =>
                    Enumerable.Range(0, Genes * Independent).Select(Draw).SelectMany(p => new[] { p, p }).ToArray()
                )
                .Select(all => passingGenes(all).Distinct().ToArray()),
        ];
        double[] shares =
        [
            .. genes.Select(found => (double)found.Count(gene => gene >= trueGenes) / Math.Max(1, found.Length)),
        ];
        double mean = shares.Average();
        return (
            mean,
            Math.Sqrt(shares.Average(share => Math.Pow(share - mean, 2)) / Runs),
            genes.Average(found => found.Count(gene => gene < trueGenes))
        );
    }
}
