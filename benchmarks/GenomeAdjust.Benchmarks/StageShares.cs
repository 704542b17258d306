using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Benchmarks;

/// <summary>
/// How much of a job only one thread can do, from the times that it logs on one thread, and what follows for many
/// cores. The serial steps of a stage run beside each other, so the longest bounds that stage.
/// </summary>
internal static partial class StageShares
{
    private const int Rounds = 5;
    private static readonly string[] SerialStages = ["join", "plan", "carry", "filter-plan"];
    private static readonly string[] SerialSteps = ["read", "find pages", "cut lines", "merge", "group rows", "write"];

    public static void Print()
    {
        Formats.MakeText();
        Formats.MakeBgzf();
        RealShapes.MakeAtlas();
        RealShapes.MakeZstd();
        Console.WriteLine(
            "\n| Job | One thread, s | Serial, s | Share | 16 cores | 64 cores | Longest serial part |"
                + "\n|---|--:|--:|--:|--:|--:|---|"
        );
        Print("gwas.parquet -o out.parquet -m bh");
        Print("gwas.tsv -o out.tsv -m bh");
        Print("gwas.tsv -o out.parquet -m bh");
        Print("gwas.tsv.gz -o out.tsv.gz -m bh");
        Print("gwas.tsv.gz --hits out.tsv -m bh");
        Print("gwas.tsv.zst -o out.tsv.zst -m bh", serialStep: "decompress");
        Print($"atlas.parquet -o out.parquet {RealShapes.Contrasts}");
    }

    private static void Print(string job, string serialStep = "")
    {
        Part[][] runs = [.. Enumerable.Range(0, Rounds).Select(_ => Measure(job, serialStep)).OrderBy(Total)];
        Part[] parts = runs[Rounds / 2];
        Part longest = parts.MaxBy(part => part.Serial)!;
        double serial = parts.Sum(part => part.Serial);
        double Gain(int cores) => Total(parts) / parts.Sum(part => Math.Max(part.Serial, part.Seconds / cores));
        Console.WriteLine(
            $"| `{job}` | {Total(parts):F2} | {serial:F2} | {serial / Total(parts):P0} | {Gain(16):F1} | {Gain(64):F1} "
                + $"| {longest.Name}, {longest.Serial:F2} s |"
        );
    }

    private static double Total(Part[] parts) => parts.Sum(part => part.Seconds);

    private static Part[] Measure(string job, string serialStep)
    {
        Race.Shell("rm -rf out*; sync");
        var clock = Stopwatch.StartNew();
        string log = Race.Shell($"./genomeadjust adjust {job} --threads 1 -v 2>&1");
        double seconds = clock.Elapsed.TotalSeconds;
        Part[] stages = [.. StageLine().Matches(log).Select(line => Read(line.Groups, serialStep))];
        double rest = seconds - Total(stages);
        return [.. stages, new("start and end", rest, rest)];
    }

    private static Part Read(GroupCollection line, string serialStep)
    {
        static double Number(Capture text) => double.Parse(text.Value, CultureInfo.InvariantCulture);
        (string stage, double seconds) = (line["stage"].Value, Number(line["seconds"]));
        double longestSerial = line["step"]
            .Captures.Zip(line["spent"].Captures)
            .Where(step => SerialSteps.Append(serialStep).Contains(step.First.Value))
            .Select(step => Number(step.Second))
            .DefaultIfEmpty()
            .Max();
        return new(stage, seconds, SerialStages.Contains(stage) ? seconds : longestSerial);
    }

    [GeneratedRegex(@"Stage (?<stage>\S+) took (?<seconds>[\d.]+) s(, (?<step>[a-z ]+) (?<spent>[\d.]+))*")]
    private static partial Regex StageLine();

    private sealed record Part(string Name, double Seconds, double Serial);
}
