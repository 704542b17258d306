using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>A method, with its name as it was typed, in the form that ends a column's name.</summary>
internal sealed record ChosenMethod(Method Method, string Suffix)
{
    public static string SuffixOf(string typed) => typed.ToLowerInvariant().Replace('-', '_');

    /// <summary><paramref name="otherNames"/> may be suggested for a name that is mistyped.</summary>
    public static ChosenMethod Called(string typed, params IEnumerable<string> otherNames)
    {
        if (Method.Choices.FirstOrDefault(method => method.IsCalled(typed)) is { } found)
            return new ChosenMethod(found, SuffixOf(typed));
        IEnumerable<string> names = Method
            .Choices.SelectMany(method => method.Aliases.Prepend(method.Name))
            .Concat(otherNames);
        throw Fault.Usage(
            $"There is no method {Wording.Quote(typed)}.{Wording.Suggestion(typed, names)} "
                + (
                    Caller.Language is null
                        ? "'genomeadjust methods' lists them."
                        : $"The methods are {string.Join(", ", Method.Choices)}."
                )
        );
    }
}
