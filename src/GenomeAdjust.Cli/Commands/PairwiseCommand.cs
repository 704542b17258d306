using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Commands;

internal static class PairwiseCommand
{
    private const int MostGroupsShown = 20;

    public static Verb Verb =>
        new(
            "pairwise",
            "Compare the means of groups, for every gene at once.",
            [Operand.Inputs],
            PairwiseOperation.Options,
            Run
        )
        {
            Examples =
            [
                "pairwise expr.parquet -o pairs.parquet --by gene --group-column condition --value-column log_cpm -m "
                    + "tukey,regwq",
            ],
        };

    private static void Run(Arguments given, Session session)
    {
        ComparedGroups? single = PairwiseOperation.Run(given, session.Context);
        if (
            single is not { Groups.Length: > 1 and <= MostGroupsShown }
            || Console.IsOutputRedirected
            || session.Settings.Quiet
        )
            return;
        foreach ((string method, double[] adjusted) in single.Methods.Zip(single.Adjusted))
            Screen.Print(
                $"\n{method}: means on the diagonal, raw p below it, adjusted p above\n{Matrix(single, adjusted)}"
            );
    }

    /// <summary>The layout of Wright 1992.</summary>
    private static string Matrix(ComparedGroups result, double[] adjusted)
    {
        string[][] rows =
        [
            .. result.Names.Select(name => (string[])[name, .. result.Groups.Select(group => $"[{group.Mean:G6}]")]),
        ];
        foreach ((GroupPair pair, double p) in result.Pairs.Zip(adjusted))
            (rows[pair.Second][pair.First + 1], rows[pair.First][pair.Second + 1]) = (Screen.P(pair.P), Screen.P(p));
        return Screen.Table(["", .. result.Names], rows);
    }
}
