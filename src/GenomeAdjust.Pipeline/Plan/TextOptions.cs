using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>
/// Holds <c>--compression-level</c> and <c>--digits</c> against the outputs. One without effect is only a warning,
/// since a job file's defaults may serve jobs with outputs of any kind.
/// </summary>
internal static class TextOptions
{
    public static void Check(JobPlan plan)
    {
        JobOptions options = plan.Options;
        if (options.CompressionLevel is { } level)
            CheckLevel(plan, level);
        bool roundsMain = options.Output is not null && !plan.CopyOf(plan.FirstTable).IsTyped;
        bool roundsHits = options
            .Features.Gather(feature => feature.Needs.HasFlag(Need.AllColumns) ? feature.Outputs : [])
            .Any(table => !options.FormatOf(table.Path).IsTyped);
        if (options.Digits is not null && !roundsMain && !roundsHits)
            plan.Warnings.Add(
                Concern.WithoutEffect,
                "--digits has no effect: it rounds the new columns of -o, --hits, --loci and --leads, and none is "
                    + "written as text."
            );
    }

    private static void CheckLevel(JobPlan plan, int level)
    {
        JobOptions options = plan.Options;
        (int Least, int Most)[] ranges =
        [
            .. (options.Output is null ? [] : plan.Inputs.Files.Select(input => plan.CopyOf(input).Levels))
                .Concat(options.SideOutputs.OfType<SideTable>().Select(table => options.FormatOf(table.Path).Levels))
                .OfType<(int, int)>(),
        ];
        if (ranges is [])
            plan.Warnings.Add(
                Concern.WithoutEffect,
                "--compression-level has no effect: no output is Arrow, or ends in .gz or .zst."
            );
        if (ranges.Any(range => level < range.Least || level > range.Most))
            throw Fault.Usage(
                $"--compression-level must be 0 to 9 for .gz, and 1 to 19 for .zst and Arrow, not {level}."
            );
    }
}
