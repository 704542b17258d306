using System.Diagnostics;
using System.Globalization;

namespace GenomeAdjust.Benchmarks;

/// <summary>
/// Runs contestants in turns, so that a slow spell of the machine hits all alike, and prints their medians.
/// </summary>
internal sealed class Race(string title, int rounds = 5)
{
    public const string Polars = "conda/bin/python peers.py";

    private readonly List<(string Name, string? Against, Func<Result> Run)> contestants = [];

    /// <summary>Returns standard output, and throws if the command fails.</summary>
    public static string Shell(string command)
    {
        using Process process = Process.Start(
            new ProcessStartInfo("bash", ["-c", command]) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"Failed: {command}");
    }

    public static void Sql(string query) => Shell($"node peers.js sql \"{query}\"");

    /// <summary>
    /// A whole command, whose outputs are named out*. They are deleted, and the disk is at rest, before each run.
    /// </summary>
    public Race Command(string name, string command, string? against = null) =>
        Add(
            name,
            against,
            () =>
            {
                Shell("rm -rf out*; sync");
                var clock = Stopwatch.StartNew();
                Shell($"/usr/bin/time -f %M -o peak {command}");
                return new Result(
                    clock.Elapsed.TotalSeconds,
                    long.Parse(File.ReadAllText("peak"), CultureInfo.InvariantCulture),
                    long.Parse(
                        Shell(
                            "find . -path './out*' -type f -printf '%s\\n' -o -name node_modules -prune | awk '{ s += "
                                + "$1 } END { printf \"%.0f\", s }'"
                        ),
                        CultureInfo.InvariantCulture
                    )
                );
            }
        );

    public Race Adjust(string name, string arguments, string? against = null) =>
        Command(name, $"./genomeadjust adjust {arguments} -q 2>log", against);

    /// <summary>A command that prints the seconds of the part that counts.</summary>
    public Race SelfTimed(string name, string command) =>
        Add(name, null, () => new Result(double.Parse(Shell(command), CultureInfo.InvariantCulture)));

    /// <summary>A call in this process, after those that let the compiler settle.</summary>
    public Race Call(string name, Action call)
    {
        for (int i = 0; i < 4; i++)
            call();
        return Add(
            name,
            null,
            () =>
            {
                // In a virtual machine, the first call after another process pays for faults on the host.
                call();
                GC.Collect();
                var clock = Stopwatch.StartNew();
                call();
                return new Result(clock.Elapsed.TotalSeconds);
            }
        );
    }

    /// <summary>
    /// A ratio is taken within each round: to the contestant that is named for it, or else to the first.
    /// </summary>
    public void Print()
    {
        Result[][] runs =
        [
            .. Enumerable.Range(0, rounds).Select(_ => contestants.Select(contestant => contestant.Run()).ToArray()),
        ];
        string Spread(Func<Result[], double> figure, string format)
        {
            string[] sorted =
            [
                .. runs.Select(figure).Order().Select(value => value.ToString(format, CultureInfo.InvariantCulture)),
            ];
            return $"{sorted[rounds / 2]} ({sorted[0]}–{sorted[^1]})";
        }
        Console.WriteLine($"\n| {title} | Seconds | Ratio | To | Peak MB | Output MB |\n|---|--:|--:|---|--:|--:|");
        foreach ((int i, (string name, string? against, _)) in contestants.Index())
        {
            int other = Math.Max(0, contestants.FindIndex(contestant => contestant.Name == against));
            Console.WriteLine(
                $"| {name} | {Spread(round => round[i].Seconds, "G3")} "
                    + $"| {Spread(round => round[i].Seconds / round[other].Seconds, "F2")} | {contestants[other].Name} "
                    + $"| {runs.Max(round => round[i].Kilobytes) >> 10:#} | {runs[0][i].OutputBytes / 1e6:#.#} |"
            );
        }
        Shell("rm -rf out*");
    }

    private Race Add(string name, string? against, Func<Result> run)
    {
        contestants.Add((name, against, run));
        return this;
    }

    private readonly record struct Result(double Seconds, long Kilobytes = 0, long OutputBytes = 0);
}
