using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Foreign;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Local;
using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging.Abstractions;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>Runs the job of <c>adjust</c> on the data frames of a Python or R process.</summary>
internal static class FramesOperation
{
    private const string SummaryKey = "summary";

    private const long SmallProcess = 64 << 20;

    /// <summary>Answers one request. Returns whether this process is fit for another.</summary>
    public static bool Serve(CallerLink link, Language language) => Caller.Speaking(language, () =>
        {
            link.Send(Note.Ready);
            byte[] request = new byte[link.ReadCount()];
            link.Read<byte>(request);
            try
            {
                Run(JsonNode.Parse(request)!, link);
                link.Send(Note.Done);
                if (Environment.WorkingSet > SmallProcess)
                    GiveBackMemory();
                Resources.ForgetPeak();
                return true;
            }
            catch (Exception e) when (e is not LinkBroken)
            {
                (ExitCode code, string message) = Failure.Of(e);
                link.Send(Note.Failed, new JsonObject { ["code"] = (int)code, ["message"] = message });
                return false;
            }
        });

    private static void GiveBackMemory()
    {
        Scratch.ReleaseIdle();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private static void Run(JsonNode request, CallerLink link)
    {
        var frames = new CallerFrames(link, request["frames"]!.AsArray());
        JsonObject job = JobOf(request["options"]!.AsObject(), frames);
        JobOptions options = JobFile.ToOptions(job);
        options = options with
        {
            Reading = options.Reading with { Storage = options.Storage with { Frames = frames } },
        };
        if (options.AllOutputs.Concat(options.OtherInputs).Contains("-"))
            throw Fault.Usage(
                "A job on a data frame has no standard input or output. Give a file's name in place of -."
            );
        using (var plan = new JobPlan(options, NullLogger.Instance))
            LocalRun.Run(plan, new JobProgress(), CancellationToken.None);
        if (job[SummaryKey]!.ToString() is var summary && !frames.Has(summary))
            frames.SendDocument(SummaryKey, Encoding.UTF8.GetBytes(options.Storage.At(summary).ReadText() ?? "{}"));
    }

    /// <summary>The caller's arguments as a job. An output that is given as true goes back to the caller.</summary>
    private static JsonObject JobOf(JsonObject arguments, CallerFrames frames)
    {
        Option[] known = [.. JobArguments.All.Except([JobArguments.Output, JobArguments.Format])];
        var job = new JsonObject
        {
            [JobArguments.InputKey] = frames.First,
            [JobArguments.Output.Key] = frames.Returned("table"),
        };
        foreach ((string name, JsonNode? value) in arguments)
        {
            string key = name.Replace('_', '-');
            Option option = Array.Find(known, one => one.Key == key) ?? throw Unknown(key, known);
            job[key] = (option.NamesFile, value?.GetValueKind()) switch
            {
                (true, JsonValueKind.True) => frames.Returned(name),
                (true, JsonValueKind.False) => null,
                _ => value?.DeepClone(),
            };
        }
        job[SummaryKey] ??= frames.Returned(SummaryKey);
        if (job["sets"] is not null)
            job["set-summary"] ??= frames.Returned("set_summary");
        return job;
    }

    private static Fault Unknown(string key, Option[] known) =>
        Fault.Usage(
            JobArguments.All.Any(option => option.Key == key)
                ? $"The table is returned as a data frame, so there is no '--{key}'. Save it as you would any other."
                : $"There is no option '--{key}'.{Option.Suggestion($"--{key}", known)}"
        );
}
