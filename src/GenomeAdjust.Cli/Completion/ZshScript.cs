using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Completion;

/// <summary>Completion for zsh, with the help beside each command and option.</summary>
internal static class ZshScript
{
    public static string For(Verb[] verbs) =>
        $$"""
            #compdef genomeadjust
            _genomeadjust() {
              local -a commands=(
                {{string.Join("\n    ", verbs.Select(verb => Quoted($"{verb.Name}:{verb.Description}")))}}
              )
              if ((CURRENT == 2)); then
                _arguments '--help[Show the help.]' '--version[Show the version.]' ':COMMAND:{_describe command commands}'
                return
              fi
              shift words
              ((CURRENT--))
              case $words[1] in
            {{string.Join('\n', verbs.Select(Branch))}}
              esac
            }
            # As a file on fpath, this script is itself the function that zsh calls.
            if [[ $funcstack[1] == _genomeadjust ]]; then _genomeadjust "$@"; else compdef _genomeadjust genomeadjust; fi
            """;

    private static string Branch(Verb verb)
    {
        string[] rules = [.. verb.Declared.SelectMany(Rules), "--help[Show the help.]", .. verb.Operands.Select(Rule)];
        return $"    {verb.Name}) _arguments{string.Concat(rules.Select(rule => $" \\\n      {Quoted(rule)}"))} ;;";
    }

    private static IEnumerable<string> Rules(Option option)
    {
        string repeats = option.Kind == OptionKind.Repeatable ? "*" : "";
        string help = $"[{Escaped(option.Help)}]";
        string value = $":{Escaped(option.Placeholder ?? "")}:{Value(option)}";
        (string joint, value) = option switch
        {
            { Kind: OptionKind.Flag } => ("", ""),
            // Where the value may be left out, the next word is more likely a file.
            { Implied: not null } => ("=-", $":{value}"),
            _ => ("=", value),
        };
        yield return repeats + option.Name + joint + help + value;
        if (option.Alias is { } alias)
            yield return repeats + alias + help + value;
    }

    private static string Rule(Operand operand) =>
        $"{(operand.IsList ? "*" : "")}:{operand.Name}:"
        + (operand.Choices is [] ? "_files" : $"({string.Join(' ', operand.Choices)})");

    private static string Value(Option option) =>
        option switch
        {
            { TakesPath: true } => "_files",
            { NamesFolder: true } => "_files -/",
            _ when !option.Choices.Any() => " ",
            { Kind: OptionKind.Repeatable } => $"_sequence compadd - {string.Join(' ', option.Choices)}",
            _ => $"({string.Join(' ', option.Choices)})",
        };

    /// <summary>These characters would end a part of a rule.</summary>
    private static string Escaped(string text) =>
        string.Concat(text.Select(letter => letter is '\\' or '[' or ']' or ':' ? $"\\{letter}" : $"{letter}"));

    private static string Quoted(string text) => $"'{text.Replace("'", @"'\''")}'";
}
