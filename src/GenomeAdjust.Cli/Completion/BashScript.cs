using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Completion;

/// <summary>Completion for bash. It needs no helpers, and never starts the program.</summary>
internal static class BashScript
{
    public static string For(Verb[] verbs) =>
        $$"""
            _genomeadjust() {
              local word=$2 before=${COMP_WORDS[COMP_CWORD - 1]} options= words= listed= takes=file
              # Bash makes three words of --option=value.
              [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
              if ((COMP_CWORD == 1)); then
                options='--help --version' takes=word words='{{Joined(verbs.Select(verb => verb.Name))}}'
              else
                case ${COMP_WORDS[1]} in
            {{string.Join('\n', verbs.SelectMany(Branch))}}
                esac
              fi
              [[ $word != -* || -z $options ]] || takes=word words=$options
              [[ $takes != list ]] || listed=${word%"${word##*,}"}
              COMPREPLY=($(compgen -P "$listed" -W "$words" -- "${word#"$listed"}"))
              # Where no word fits, bash offers files. The bash of macOS has no compopt to stop that.
              [[ $takes == file ]] || compopt +o default 2>/dev/null
              [[ $takes != folder ]] || compopt -o dirnames 2>/dev/null
              return 0
            }
            complete -o default -F _genomeadjust genomeadjust
            """;

    private static IEnumerable<string> Branch(Verb verb) =>
        [
            $"      {verb.Name})",
            "        case $before in",
            .. verb
                .Declared.Where(option => option.Kind != OptionKind.Flag && option.Implied is null)
                .GroupBy(Value)
                .Select(alike => $"          {string.Join(" | ", alike.SelectMany(Names))}) {alike.Key} ;;"),
            $"          *) options='{Joined(verb.Declared.Select(option => option.Name))} --help' {Operands(verb)} ;;",
            "        esac ;;",
        ];

    private static string Value(Option option) =>
        option switch
        {
            { TakesPath: true } => "takes=file",
            { NamesFolder: true } => "takes=folder",
            { Kind: OptionKind.Repeatable } => $"takes=list words='{Joined(option.Choices)}'",
            _ => $"takes=word words='{Joined(option.Choices)}'",
        };

    private static string Operands(Verb verb) =>
        verb.Operands.Any(operand => operand.Choices is [])
            ? "takes=file"
            : $"takes=word words='{Joined(verb.Operands.SelectMany(operand => operand.Choices))}'";

    private static string[] Names(Option option) => option.Alias is { } alias ? [option.Name, alias] : [option.Name];

    private static string Joined(IEnumerable<string> words) => string.Join(' ', words);
}
