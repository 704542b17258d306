using GenomeAdjust.Cli.Display;

namespace GenomeAdjust.Cli.Commands;

internal static class MethodsCommand
{
    private const string Notes =
        "hommel-stepup is another name of the method by, from the SPSS program ADJUSTP. It is not hommel.\n"
        + "permutation-threshold is no choice of -m: it comes with --group-table and --across.";

    public static Verb Verb =>
        new("methods", "List the methods, with what each controls and assumes.", [], [], (_, _) => Show())
        {
            Examples = ["methods"],
        };

    private static void Show() =>
        Screen.Print(
            $"For adjust:\n{Screen.Definitions(Method.Choices.Append(Method.PermutationThreshold).Select(ForPValues))}"
                + $"\n\n{Notes}\n\nFor pairwise:\n{Screen.Definitions(PairwiseMethod.All.Select(ForMeans))}"
        );

    private static (string, string) ForPValues(Method method) =>
        (
            method.Name,
            $"{(method == Method.LocalFdr ? "Estimates" : "Controls")} the {method.Controls}. Assumes "
                + $"{method.Assumes}. {method.Source}."
                + (method.Aliases.Count == 0 ? "" : $" Also called {string.Join(", ", method.Aliases)}.")
        );

    private static (string, string) ForMeans(PairwiseMethod method) =>
        (
            method.Name,
            $"{method.Description}. For up to {method.MaxGroups} groups of "
                + $"{(method.AllowsUnequalSizes ? "any" : "equal")} size."
        );
}
