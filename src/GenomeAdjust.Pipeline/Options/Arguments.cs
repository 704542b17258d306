using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>
/// What a command line or a job file gives for its options. Each method that reads one returns null or nothing for an
/// option that was not given, and refuses a value that does not fit.
/// </summary>
/// <param name="operands">The words that belong to no option, such as the inputs.</param>
/// <param name="given">The values of each option that was given. A flag has none.</param>
internal sealed class Arguments(string[] operands, IReadOnlyDictionary<Option, string[]> given)
{
    public string[] Operands => operands;

    public IEnumerable<Option> Given => given.Keys;

    public bool Has(Option option) => given.ContainsKey(option);

    public string[] Texts(Option option) => given.GetValueOrDefault(option, []);

    public string? Text(Option option) =>
        Texts(option) switch
        {
            [] => null,
            [""] => throw Fault.Usage($"{option} is empty."),
            [var text] => text,
            var several => throw Fault.Usage($"{option} takes a single value, not {several.Length}."),
        };

    public string? LocalPath(Option option) =>
        Text(option) is var path && path is not null && Location.Of(path).IsDistant
            ? throw Fault.Usage($"{option} must be on a disk, and {path} is not.")
            : path;

    public string Required(Option option) =>
        Text(option) ?? throw Fault.Usage($"{option} {option.Placeholder} is required. {option.Help}");

    public NamedColumn? Column(Option option) => Text(option) is { } name ? new(name, option) : null;

    /// <summary>The values of an option that may be repeated or separated by commas.</summary>
    public string[] List(Option option) =>
        [
            .. Texts(option)
                .SelectMany(text =>
                    text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                        is [_, ..] items
                        ? items
                        : throw Fault.Usage($"{option} is empty.")
                )
                .Distinct(),
        ];

    public bool? YesOrNo(Option option) => Choice<bool>(option, new() { ["yes"] = true, ["no"] = false });

    public double? Number(Option option, Func<double, bool> allowed, string rule) =>
        Text(option) switch
        {
            null => null,
            var text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    && allowed(number) => number,
            var text => throw Fault.Usage($"{option.Name} must be {rule}, not {Wording.Quote(text)}."),
        };

    /// <summary>3e9 is a whole number too.</summary>
    public long? Whole(Option option, long least, long most) =>
        (long?)Number(
            option,
            number => double.IsInteger(number) && number >= least && number <= most,
            $"a whole number from {least} to {most}"
        );

    public T? Choice<T>(Option option, Dictionary<string, T> choices)
        where T : struct
    {
        if (Text(option) is not { } text)
            return null;
        return
            choices.Where(choice => choice.Key.Equals(text, StringComparison.OrdinalIgnoreCase)).ToArray()
                is [var chosen]
            ? chosen.Value
            : throw Fault.Usage(
                $"{option.Name} must be one of {string.Join(", ", choices.Select(choice => choice.Key))}, not "
                    + $"{Wording.Quote(text)}."
            );
    }

    /// <summary>K, M, G and T are powers of 1024, as in Slurm.</summary>
    public long? Bytes(Option option)
    {
        if (Text(option) is not { } text)
            return null;
        string number = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int unit = number.Length == 0 ? 0 : "KMGT".IndexOf(number[^1], StringComparison.Ordinal) + 1;
        return
            double.TryParse(
                number[..^(unit > 0 ? 1 : 0)],
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double size
            ) && size * Math.Pow(1024, unit) is >= 1 and < 1e18 and var bytes
            ? (long)bytes
            : throw Fault.Usage($"{option.Name} must be a size such as 512M or 4G, not {Wording.Quote(text)}.");
    }

    public Encoding? Encoding(Option option)
    {
        if (Text(option) is not { } name || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
            return null;
        return CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? (name.ToLowerInvariant() is "latin1" or "latin-1" or "iso-8859-1" ? System.Text.Encoding.Latin1 : null)
            ?? throw Fault.Usage(
                $"{option.Name}: {Wording.Quote(name)} is no code page. Examples: windows-1250, macintosh, shift_jis."
            );
    }

    /// <summary>Some of the options, as a job file holds them.</summary>
    public IEnumerable<KeyValuePair<string, JsonNode?>> AsJson(IEnumerable<Option> options) =>
        options
            .Where(Has)
            .Select(option =>
                KeyValuePair.Create(
                    option.Key,
                    option.Kind switch
                    {
                        OptionKind.Repeatable => Json.Texts(Texts(option)),
                        OptionKind.Value => (JsonNode?)Text(option),
                        _ => true,
                    }
                )
            );
}
