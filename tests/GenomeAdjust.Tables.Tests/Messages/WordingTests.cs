using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Tests;

public class WordingTests
{
    [Theory]
    [InlineData("--n", "--by", "")]
    [InlineData("z", "P", "")]
    [InlineData("--bx", "--by", " Did you mean '--by'?")]
    [InlineData("p", "P", " Did you mean 'P'?")]
    public void A_suggestion_shares_something_with_what_was_typed(string typed, string known, string expected) =>
        Assert.Equal(expected, Wording.Suggestion(typed, [known]));
}
