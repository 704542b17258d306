using GenomeAdjust.Foreign;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Tests;

public class OptionSpellingTests
{
    [Theory]
    [InlineData("--by is empty.", "`by` is empty.")]
    [InlineData("--pi0 and --pi0-lambda both say so.", "`pi0` and `pi0_lambda` both say so.")]
    [InlineData("Give --invalid missing.", "Give `invalid=\"missing\"`.")]
    [InlineData("Give -m bh, or --tests 1e6.", "Give `method=\"bh\"`, or `tests=1e6`.")]
    [InlineData("Give -p 'pval_*' --pool", "Give `p_column=\"pval_*\"`, `pool=True`")]
    [InlineData("Give -p 'a'  -p 'b'.", "Give `p_column=[\"a\", \"b\"]`.")]
    [InlineData("Give --sheet 'a'  --sheet 'b'", "Give `sheet=\"a\"`, `sheet=\"b\"`")]
    [InlineData("Give --header no (or --column se=none).", "Give `header=False` (or `column=\"se=none\"`).")]
    [InlineData("--strict ends it: --accept zeros", "`strict=True` ends it: `accept=\"zeros\"`")]
    [InlineData("--tests-column: 'x --by y' isn't in a-b.csv", "`tests_column`: 'x --by y' isn't in a-b.csv")]
    [InlineData("No option '--metod'.", "No option `metod`.")]
    [InlineData("See ulimit -v and bzcat --stdout.", "See ulimit -v and bzcat --stdout.")]
    [InlineData("-9 is no p-value, nor is -log10 p.", "-9 is no p-value, nor is -log10 p.")]
    public void Options_become_the_arguments_of_Python(string message, string expected)
    {
        Assert.Equal(expected, OptionSpelling.Reword(message, Language.Python));
        Assert.Equal(expected, OptionSpelling.Reword(expected, Language.Python));
    }

    [Fact]
    public void A_name_from_a_table_is_a_value_whatever_it_looks_like()
    {
        static string Advice() =>
            OptionSpelling.Reword($"Give {Wording.Options("--by", ["is", "it's \"so\" \\"])} --reject and go on.");
        Assert.Equal(
            "Give `by = c(\"is\", \"it's \\\"so\\\" \\\\\")`, `reject = TRUE` and go on.",
            Caller.Speaking(Language.R, Advice)
        );
        Assert.StartsWith("Give --by is  --by 'it", Advice());
    }
}
