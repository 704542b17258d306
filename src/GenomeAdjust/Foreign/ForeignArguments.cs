using System.Globalization;

namespace GenomeAdjust.Foreign;

/// <summary>How an argument's values are stored, as genomeadjust.h numbers it.</summary>
internal enum ForeignType
{
    Text = 1,
    Doubles,
    Integers,
}

/// <summary>
/// The named arguments of a call from another language, each a text or an array of doubles or of integers. A method
/// that reads one returns null where it was not given, and refuses a value that does not fit.
/// </summary>
internal sealed class ForeignArguments
{
    private readonly Dictionary<string, object> given = [];
    private readonly List<string> known = [];

    public Language Language { get; set; }

    public void Add(string name, object value)
    {
        if (!given.TryAdd(name, value))
            throw new ArgumentException($"{name} is given twice.");
    }

    /// <summary>R's p_adjust has the number of tests under the name that p.adjust has for it.</summary>
    public string NameOf(string argument) => (argument, Language) is ("tests", Language.R) ? "n" : argument;

    public object? Any(string argument)
    {
        known.Add(NameOf(argument));
        return given.GetValueOrDefault(NameOf(argument));
    }

    public string? Text(string argument) => As<string>(argument, "a text");

    public double[]? Doubles(string argument) => As<double[]>(argument, "an array of doubles");

    public T[]? ForEachRow<T>(string argument, int rows) =>
        As<T[]>(argument, typeof(T) == typeof(int) ? "an array of integers" : "an array of doubles") switch
        {
            { Length: var length } when length != rows => throw Refusal(
                argument,
                $"has {length} values for {rows} p-values"
            ),
            var values => values,
        };

    public double? Number(string argument) =>
        Any(argument) switch
        {
            null => null,
            double[] and [not double.NaN and var number] => number,
            int[] and [var whole] => whole,
            _ => throw Refusal(argument, "must be a single number"),
        };

    public long? Count(string argument) =>
        Number(argument) switch
        {
            null => null,
            >= 1 and <= 1L << 53 and var count when double.IsInteger(count) => (long)count,
            var other => throw Refusal(
                argument,
                string.Create(CultureInfo.InvariantCulture, $"must be a whole number from 1 to 2^53, not {other}")
            ),
        };

    /// <summary>An argument that nothing has asked for is mistyped, or from a later release.</summary>
    public void CheckAllAreKnown()
    {
        if (given.Keys.Except(known).FirstOrDefault() is { } unknown)
            throw new ArgumentException(
                $"There is no argument '{unknown}'. This release has {string.Join(", ", known.Distinct())}."
            );
    }

    /// <summary>What to tell the caller. The names of .NET's parameters would mean nothing to it.</summary>
    public string Message(ArgumentException fault) =>
        (Culprit.Of(fault), fault.Message.Split(" (Parameter '")[0]) switch
        {
            ({ Element: var (index, value, rule) } culprit, _) =>
                $"{NameOf(culprit.Argument)}[{(Language == Language.R ? index + 1 : index)}] is "
                    + $"{(double.IsNaN(value) ? "missing" : value.ToString(CultureInfo.InvariantCulture))}; {rule}.",
            ({ } culprit, var message) => $"{NameOf(culprit.Argument)}: {message}",
            (_, var message) => message,
        };

    private T? As<T>(string argument, string what)
        where T : class => Any(argument) is { } value ? value as T ?? throw Refusal(argument, $"must be {what}") : null;

    private ArgumentException Refusal(string argument, string problem) => new($"{NameOf(argument)} {problem}.");
}
