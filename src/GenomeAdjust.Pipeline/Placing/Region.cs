using System.Globalization;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>A stretch of a chromosome, with both of its ends.</summary>
/// <param name="Holder">Its chromosome, as <see cref="Chromosome.Holder"/> spells it.</param>
/// <param name="Start">In base pairs.</param>
/// <param name="End">The same.</param>
internal sealed record Region(string Holder, long Start, long End)
{
    /// <summary>Those of an option, each as 6:25e6-34e6 or chr6:25,000,000-34,000,000.</summary>
    public static Region[] Read(Arguments given, Option option) =>
        [.. given.Texts(option).Select(text => Parse(text, option)).Distinct()];

    /// <summary>Of some regions on one chromosome, those that overlap become one.</summary>
    public static Region[] Joined(IEnumerable<Region> regions)
    {
        List<Region> joined = [];
        foreach (Region next in regions.OrderBy(region => region.Start))
        {
            if (joined is [.., var last] && last.Holds(next.Start))
                joined[^1] = last with { End = Math.Max(last.End, next.End) };
            else
                joined.Add(next);
        }
        return [.. joined];
    }

    public bool Holds(double position) => position >= Start && position <= End;

    public override string ToString() => $"{Holder}:{Start:N0}-{End:N0}";

    private static Region Parse(string text, Option option)
    {
        int colon = text.LastIndexOf(':');
        if (
            colon < 0
            || text.AsSpan(0, colon).Trim().ContainsAny(",; ")
            || Chromosome.Name(text.AsSpan(0, colon)) is not { } name
            || text[(colon + 1)..].Split('-').Select(Position).ToArray() is not [{ } start, { } end]
        )
            throw Fault.Usage(
                $"{option} must be CHROMOSOME:START-END in whole base pairs, such as 6:25e6-34e6, not "
                    + $"{Wording.Quote(text)}. Give each region an option of its own."
            );
        return start <= end
            ? new(Chromosome.Holder(name), start, end)
            : throw Fault.Usage($"{option}: {Wording.Quote(text)} ends before it starts.");
    }

    /// <summary>Commas must part thousands, so that 25,5 is no number.</summary>
    private static long? Position(string text) =>
        text.Split(',').Skip(1).All(digits => digits.Length == 3)
        && decimal.TryParse(text.Replace(",", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
        && decimal.IsInteger(number)
        && number <= long.MaxValue
            ? (long)number
            : null;
}
