using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Drawing;

/// <summary>A labelled value. A minor one is left out on a narrow screen.</summary>
internal sealed record Tick(double Value, string Text, bool IsMinor = false);

/// <param name="Title">What the axis shows.</param>
/// <param name="Share">Takes a value to its share of the axis, from 0 to 1.</param>
/// <param name="Ticks">The labelled values.</param>
internal sealed record Axis(string Title, Func<double, double> Share, Tick[] Ticks)
{
    /// <summary>From 0 to the first round number that is at least <paramref name="largest"/>.</summary>
    public static Axis Linear(string title, double largest, double leastStep = 0)
    {
        double step = Math.Max(RoundStep(largest / 5), leastStep);
        int steps = Math.Max(1, (int)Math.Ceiling(largest / step - 1e-9));
        Tick[] ticks = [.. Enumerable.Range(0, steps + 1).Select(i => new Tick(i * step, Short(i * step)))];
        return new(title, value => value / (steps * step), ticks);
    }

    /// <summary>As far below 0 as above.</summary>
    public static Axis AroundZero(string title, double largest)
    {
        double step = RoundStep(Math.Max(largest, 0.001) / 3);
        int steps = Math.Max(1, (int)Math.Ceiling(largest / step - 1e-9));
        Tick[] ticks =
        [
            .. Enumerable
                .Range(-steps, 2 * steps + 1)
                .Select(i => new Tick(i * step, (i < 0 ? "-" : "") + Short(Math.Abs(i) * step))),
        ];
        return new(title, value => 0.5 + value / (2 * steps * step), ticks);
    }

    public static Axis Counts(string title, double largest) => Linear(title, Math.Max(1, largest), leastStep: 1);

    /// <summary>For -log10 p. So that extremes do not flatten the rest, a long axis turns logarithmic.</summary>
    public static Axis Significance(string title, IEnumerable<double> heights)
    {
        const double LongestLinear = 30;
        const double BelowZeros = 0.9;
        double largest = heights.Where(double.IsFinite).Append(1).Max();
        Axis finite = largest <= LongestLinear ? Linear(title, largest) : Bent(title, largest);
        return !heights.Contains(double.PositiveInfinity)
            ? finite
            : new(
                finite.Title,
                height => double.IsFinite(height) ? BelowZeros * finite.Share(height) : 1,
                [.. finite.Ticks, new(double.PositiveInfinity, "p = 0")]
            );
    }

    /// <summary>-log10 p.</summary>
    public static double Height(double key) => -Key.ToLog10(key);

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least <paramref name="least"/>.</summary>
    public static double RoundStep(double least)
    {
        double power = double.Exp10(Math.Floor(Math.Log10(least)));
        return power
            * (least / power) switch
            {
                <= 1.000001 => 1,
                <= 2.000001 => 2,
                <= 5.000001 => 5,
                _ => 10,
            };
    }

    private static Axis Bent(string title, double largest)
    {
        const double Bend = 10;
        const double LinearShare = 0.35;
        double end = Math.Min(RoundStep(largest), double.MaxValue);
        double middle = RoundStep(Math.Sqrt(Bend * end) / 1.5);
        double Share(double height) =>
            height <= Bend
                ? LinearShare * height / Bend
                : LinearShare + (1 - LinearShare) * Math.Log(height / Bend) / Math.Log(end / Bend);
        double[] ticks = [0, Bend / 2, Bend, middle, end];
        return new(
            $"{title} (log scale past {Bend})",
            Share,
            [.. ticks.Select(tick => new Tick(tick, Short(tick), IsMinor: tick == end))]
        );
    }

    private static string Short(double value) =>
        value switch
        {
            >= 1e12 or (> 0 and < 1e-4) => $"{value:0.#e0}",
            >= 1e9 => $"{value / 1e9:G4}G",
            >= 1e6 => $"{value / 1e6:G4}M",
            >= 1e4 => $"{value / 1e3:G4}k",
            _ => $"{value:G4}",
        };
}
