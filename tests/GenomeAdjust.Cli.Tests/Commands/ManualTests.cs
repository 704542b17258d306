using System.Text.RegularExpressions;
using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Tests;

public class ManualTests
{
    /// <summary>The text under each heading of the reference pages, by the options that the heading names.</summary>
    private static readonly ILookup<string, string> Entries = Directory
        .GetFiles(Path.Join(Workspace.Repository, "docs"), "*.md")
        .SelectMany(page => Regex.Matches(File.ReadAllText(page), @"(?ms)^### (?:`(--[\w-]+)`,? ?)+$(.*?)(?=^#|\z)"))
        .SelectMany(entry => entry.Groups[1].Captures.Select(name => (Name: name.Value, Text: entry.Groups[2].Value)))
        .ToLookup(entry => entry.Name, entry => entry.Text);

    private static readonly Option[] Options = [.. CommandLine.Verbs.SelectMany(verb => verb.Declared)];

    [Fact]
    public void Each_option_has_one_entry() =>
        Assert.Equal(
            Options.Select(option => option.Name).Distinct().Order(),
            Entries.SelectMany(entry => entry.Select(_ => entry.Key)).Order()
        );

    [Fact]
    public void Each_entry_shows_its_option_in_use() =>
        Assert.All(
            Options,
            option =>
                Assert.Matches(
                    $"(?<![\\w-])({option.Name}|{option.Alias ?? option.Name})"
                        + (option.Kind == OptionKind.Flag ? "\\b" : "[ =]\\S"),
                    string.Concat(Entries[option.Name])
                )
        );
}
