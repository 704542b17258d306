using GenomeAdjust.Cli.Display;

namespace GenomeAdjust.Cli.Commands;

internal static class MethodsCommand
{
    public static Verb Verb =>
        new(
            "methods",
            "List the methods, with what each controls and assumes.",
            [],
            [],
            (_, _) =>
            {
                Screen.Print(
                    Screen.Table(
                        ["method", "aliases", "controls", "assumes", "source"],
                        Method
                            .All.Append(Method.Permutation)
                            .Select(method =>
                                new[]
                                {
                                    method.Name,
                                    string.Join(", ", method.Aliases),
                                    method.Controls,
                                    method.Assumes,
                                    method.Source,
                                }
                            ),
                        textColumns: 5
                    )
                );
                Screen.Print("\nhommel-stepup is ADJUSTP's name for by. It is not hommel.\n");
                Screen.Print(
                    Screen.Table(
                        ["for pairwise", "group sizes", "most groups", "what it does"],
                        PairwiseMethod.All.Select(method =>
                            new[]
                            {
                                method.Name,
                                method.AllowsUnequalSizes ? "any" : "equal",
                                $"{method.MaxGroups}",
                                method.Description,
                            }
                        ),
                        textColumns: 4
                    )
                );
            }
        )
        {
            Examples = ["methods"],
        };
}
