using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Cli.Display;

/// <summary>Lays out the working of methods on the first ranks of a sorted family.</summary>
internal sealed class ExplanationText(double[] keys, long tests, double alpha, int shown)
{
    private const int MostSizes = 12;

    private IEnumerable<int> Ranks => Enumerable.Range(1, shown);

    public string Of(Explanation[] methods) =>
        string.Join(
            "\n\n",
            [
                $"{Wording.Count(tests, "test")}, alpha = "
                    + $"{alpha}{(shown < keys.Length ? $"; the first {shown} ranks" : "")}",
                Screen.Table(
                    ["", "", .. methods.SelectMany(method => new[] { $"| {method.Method.Name}", "", "", "" })],
                    [
                        [
                            "rank",
                            "p",
                            .. methods.SelectMany(_ => (string[])["| critical", "step", "adjusted", "decision"]),
                        ],
                        .. Ranks.Select(rank => Row(rank, methods)),
                    ],
                    textColumns: int.MaxValue
                ),
                string.Join(
                    '\n',
                    methods.Select(method =>
                        $"{method.Method.Name}: {Course(method)} It rejects {method.Discoveries:N0}."
                    )
                ),
                .. methods.Where(method => method.LargestUnrejectedSet is not null).Select(SimesBySize),
            ]
        );

    private string[] Row(int rank, Explanation[] methods) =>
        [
            $"{rank}",
            Screen.P(keys[rank - 1]),
            .. methods.SelectMany(method =>
                new[]
                {
                    $"| {Screen.P(method.CriticalValue(rank))}",
                    Screen.P(method.Step(rank)),
                    Screen.P(method.Adjusted[rank - 1]),
                    (method.Adjusted[rank - 1] <= alpha ? "reject" : "retain") + (Stop(method) == rank ? ", stop" : ""),
                }
            ),
        ];

    /// <summary>The rank at which a stepwise method ends its comparisons.</summary>
    private int? Stop(Explanation method) =>
        method.Direction switch
        {
            Direction.Down when method.Discoveries < keys.Length => (int)method.Discoveries + 1,
            Direction.Up when method.Discoveries > 0 => (int)method.Discoveries,
            _ => null,
        };

    private string Course(Explanation method)
    {
        string estimate =
            method.EffectiveTests is { } effective ? $"corrects for {effective:#,0.###} effective tests, and "
            : method.Pi0 is not { } pi0 ? ""
            : double.IsNaN(pi0) ? "pi0 cannot be estimated, and is taken as 1. "
            : $"pi0 = {pi0:G5}. ";
        string Compared(int rank, string sign) =>
            $"stops at rank {rank}, where {Screen.P(keys[rank - 1])} {sign} {Screen.P(method.CriticalValue(rank))}.";
        return estimate
            + (method.Direction, Stop(method)) switch
            {
                (Direction.Down, { } rank) => $"steps down from the smallest p and {Compared(rank, ">")}",
                (Direction.Down, null) => "steps down from the smallest p, and every p meets its critical value.",
                (Direction.Up, { } rank) => $"steps up from the largest p and {Compared(rank, "<=")}",
                (Direction.Up, null) => "steps up from the largest p, and no p meets its critical value.",
                (Direction.OneStep, _) => $"compares every p with {Screen.P(method.CriticalValue(1))}.",
                _ when method.LargestUnrejectedSet == 0 => "Simes' test rejects the sets of every size, so j = 0.",
                _ => $"j = {method.LargestUnrejectedSet}, the size of the largest set that Simes' test does not "
                    + $"reject; every p is compared with {Screen.P(method.CriticalValue(1))}.",
            };
    }

    /// <summary>All sizes of a small family, and those around j of a large one.</summary>
    private string SimesBySize(Explanation method)
    {
        long largest = Math.Min(tests, Math.Max(MostSizes, method.LargestUnrejectedSet!.Value + MostSizes / 2));
        long[] sizes = [.. Enumerable.Range(0, (int)Math.Min(MostSizes, tests)).Select(less => largest - less)];
        return $"{method.Method.Name}: Simes' p of the least significant set of each size that holds a rank. "
            + "The largest over all sizes is its adjusted p.\n"
            + Screen.Table(
                ["size", .. sizes.Select(size => size == method.LargestUnrejectedSet ? $"j = {size}" : $"{size}")],
                [
                    ["largest p-values", .. sizes.Select(size => Screen.P(method.Simes(size)))],
                    .. Ranks.Select(rank =>
                        (string[])[$"with rank {rank}", .. sizes.Select(size => Screen.P(method.Simes(size, rank)))]
                    ),
                ]
            );
    }
}
