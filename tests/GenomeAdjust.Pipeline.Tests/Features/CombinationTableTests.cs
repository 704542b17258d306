using GenomeAdjust.Pipeline.Features;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Tests;

/// <summary>The manual's table starts with the rows that the traits give. A failure prints them to paste.</summary>
public class CombinationTableTests
{
    private static readonly string Manual = File.ReadAllText(Path.Join(Workspace.Repository, "docs/combinations.md"));

    private static readonly Claim[] Claims =
    [
        .. FeatureList.Kinds.Select(kind => kind.Claim),
        JobRules.Groups,
        JobRules.Sizes,
        JobRules.SeveralColumns,
        JobRules.LocalFdr,
        JobRules.ListedP,
        JobRules.DecidingP,
        JobRules.Selection,
    ];

    [Fact]
    public void The_manual_has_every_conflict_and_the_methods_of_each_option()
    {
        IEnumerable<string> ofMethods =
            from kind in FeatureList.Kinds
            let methods = Method.Choices.Where(method => kind.MethodFault(method) is null).Select(one => $"`{one}`")
            where methods.Count() < Method.Choices.Count()
            select $"| `{kind.Claim.Name}` | a method but {string.Join(", ", methods)} | Refusal | |";
        string rows = $"---|\n{string.Join('\n', Conflict.All.Select(Row).Concat(ofMethods))}\n";
        Assert.True(Manual.Contains(rows, StringComparison.Ordinal), rows);
        Assert.Equal(ofMethods, Manual.Split('\n').Where(row => row.Contains("| a method ", StringComparison.Ordinal)));
    }

    private static string Row(Conflict conflict)
    {
        string doers = Names(Claims.Where(claim => claim.Does.HasFlag(conflict.Trait)));
        string needers = Names(Claims.Where(claim => claim.Assumes.HasFlag(conflict.Premise)));
        string unless = conflict.Unless is null ? "" : $", unless {conflict.Unless}";
        string reason = conflict.Between(doers.Split(" or ")[0], needers.Split(" or ")[0]).Reason;
        return $"| {doers} | {needers} | {conflict.Consequence}{unless} | {reason} |";
    }

    private static string Names(IEnumerable<Claim> claims)
    {
        Assert.NotEmpty(claims);
        IEnumerable<string> words = string.Join(" or ", claims.Select(claim => claim.Name)).Split(' ');
        return string.Join(' ', words.Select(word => word is ['-', '-', ..] or "lfdr" ? $"`{word}`" : word));
    }
}
