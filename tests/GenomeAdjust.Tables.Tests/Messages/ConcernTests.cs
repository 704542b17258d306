using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Tests;

public class ConcernTests
{
    [Fact]
    public void The_manual_has_one_entry_for_each_warning() =>
        Assert.Equal(
            Enum.GetValues<Concern>().Select(concern => new Warning(concern, "").Name),
            Regex
                .Matches(
                    File.ReadAllText(Path.Join(Workspace.Repository, "docs", "warnings.md")),
                    @"^\| `([a-z-]+)` \|",
                    RegexOptions.Multiline
                )
                .Select(match => match.Groups[1].Value)
        );
}
