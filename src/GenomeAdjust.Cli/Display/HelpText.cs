using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Display;

/// <summary>What --help prints. The parser's own help cannot put options under headings.</summary>
internal static class HelpText
{
    private static readonly (string, string) HelpLine = ("-?, -h, --help", "Show the help.");

    public static string OfProgram(string description, Verb[] verbs) =>
        Page(
            description,
            "COMMAND [options]",
            [
                Section("Commands", verbs.Select(verb => (verb.Name, verb.Description!))),
                Section("Options", [HelpLine, ("--version", "Show the version.")]),
            ],
            verbs.Select(verb => verb.Examples[0])
        ) + "\n\n'genomeadjust COMMAND --help' lists the options of a command.";

    public static string Of(Verb verb) =>
        Page(
            verb.Description!,
            string.Join(' ', [verb.Name, .. verb.Operands.Select(Term), "[options]"]),
            [
                .. verb.Operands is []
                    ? Array.Empty<string>()
                    : [Section("Arguments", verb.Operands.Select(operand => (Term(operand), operand.Help)))],
                .. verb
                    .Declared.GroupBy(option => option.Topic)
                    .OrderBy(topic => topic.Key)
                    .Select(topic => Section(Heading(topic.Key), Lines(topic))),
            ],
            verb.Examples
        );

    private static string Heading(Topic topic) =>
        topic switch
        {
            Topic.Common => "Common options",
            Topic.Cluster => "The cluster",
            Topic.Families => "Families, the tests that are adjusted together",
            Topic.Gwas => "GWAS",
            Topic.Power => "More discoveries, as in expression studies",
            Topic.TwoLevels => "QTL studies: first the genes, then their variants",
            Topic.PermutationsAndSets => "Permutations and sets of tests",
            Topic.Reading => "Reading the input",
            Topic.Writing => "Writing the output",
            Topic.Resources => "Threads, memory and buckets",
            _ => "Messages",
        };

    private static IEnumerable<(string, string)> Lines(IGrouping<Topic, Option> options)
    {
        IEnumerable<(string, string)> lines = options.Select(option => (Term(option), option.Help));
        return options.Key == Topic.Log ? lines.Append(HelpLine) : lines;
    }

    private static string Term(Operand operand) => operand.IsList ? $"{operand.Name}..." : operand.Name;

    private static string Term(Option option) =>
        $"{(option.Alias is { } alias ? $"{alias}, " : "")}{option.Name} {option.Placeholder}".TrimEnd();

    private static string Section(string heading, IEnumerable<(string, string)> lines) =>
        $"{heading}:\n{Screen.Definitions(lines)}";

    private static string Page(string summary, string usage, string[] sections, IEnumerable<string> examples) =>
        string.Join(
            "\n\n",
            [
                summary,
                $"Usage:\n  genomeadjust {usage}",
                .. sections,
                $"Examples:{string.Concat(examples.Select(example => $"\n  genomeadjust {example}"))}",
            ]
        );
}
