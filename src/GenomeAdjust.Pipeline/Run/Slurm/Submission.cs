using System.Globalization;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>Hands the unfinished tasks of a job to Slurm, and follows them.</summary>
internal sealed class Submission(ClusterJob job, SlurmScripts scripts, ILogger log)
{
    /// <summary>A network file system may show another node's files only after a while.</summary>
    private const int SecondsForExitCode = 10;
    private const int SecondsForResults = 90;

    private readonly List<(ClusterStage Stage, string Id)> submitted = [];

    /// <summary>The id of the job whose success is that of the whole; null where nothing was left to do.</summary>
    public string? LastId => submitted.LastOrDefault().Id;

    public static void RefuseIfQueued(WorkFolder folder)
    {
        if (
            !File.Exists(folder.JobIds)
            || SlurmCommands.StillQueued(File.ReadAllLines(folder.JobIds)) is not [_, ..] ids
        )
            return;
        throw Fault.Storage(
            $"An earlier submission is in the queue. Wait for it, or end it with: scancel {string.Join(' ', ids)}"
        );
    }

    public void Submit()
    {
        try
        {
            foreach (ClusterStage stage in job.Stages)
            {
                if (job.Unfinished(stage) is not [_, ..] tasks)
                    continue;
                foreach (int task in tasks)
                    File.Delete(scripts.ExitFile(stage, task));
                submitted.Add(
                    (stage, SlurmCommands.Submit(scripts.Options(stage, tasks, LastId), scripts.Script(stage)))
                );
                StagedFile.WriteWhole(job.Folder.JobIds, string.Concat(submitted.Select(entry => entry.Id + "\n")));
                log.LogInformation(
                    "Submitted {Stage:l} as job {Id:l}: {Tasks} of {Total} tasks",
                    stage.Name,
                    LastId,
                    tasks.Length,
                    job.Tasks(stage).Length
                );
            }
        }
        catch (Fault)
        {
            CancelAll();
            throw;
        }
    }

    /// <summary>Returns the last task's log, or throws with the exit code of the task that failed.</summary>
    public string[] Wait(CancellationToken cancellation)
    {
        foreach ((ClusterStage stage, string id) in submitted)
        {
            WaitUntilGone(id, cancellation);
            for (int seconds = 0; job.Unfinished(stage) is [var task, ..]; seconds++)
            {
                int patience = ExitCodeOf(stage, task) switch
                {
                    null => SecondsForExitCode,
                    0 => SecondsForResults,
                    _ => 0,
                };
                if (seconds >= patience)
                    throw Failed(stage, task);
                Thread.Sleep(1000);
            }
            log.LogInformation("Stage {Stage:l} is done", stage.Name);
        }
        return Lines(scripts.Log(job.Stages[^1], 0));
    }

    private static string[] Lines(string file) =>
        WorkFolder.ReadOrNull(file)?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>
    /// Asks Slurm at growing intervals. A few failed requests in a row are retried, as its controller may be
    /// restarting.
    /// </summary>
    private static void WaitUntilGone(string id, CancellationToken cancellation)
    {
        for ((double pause, int failures) = (0.25, 0); ; pause = Math.Min(pause * 1.1, 30))
        {
            try
            {
                if (SlurmCommands.StillQueued([id]) is [])
                    return;
                failures = 0;
            }
            catch (Fault) when (++failures < 20)
            {
                pause *= 1.5;
            }
            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private int? ExitCodeOf(ClusterStage stage, int task) =>
        int.TryParse(WorkFolder.ReadOrNull(scripts.ExitFile(stage, task)), CultureInfo.InvariantCulture, out int code)
            ? code
            : null;

    private TaskFailure Failed(ClusterStage stage, int task)
    {
        CancelAll();
        string path = scripts.Log(stage, task);
        string ending = Lines(path) is [.., var last] ? $", which ends: {last}" : ".";
        int? code = ExitCodeOf(stage, task);
        string fate = code is > 0 and < 128 ? $"failed with exit code {code}" : "was killed or cancelled";
        return new TaskFailure(
            code is >= (int)ExitCode.Bug and <= (int)ExitCode.Storage ? (ExitCode)code : ExitCode.Storage,
            $"Task {task} of the stage {stage.Name} {fate}. Its log is {path}{ending} "
                + "Submitting again redoes only the unfinished tasks."
        );
    }

    private void CancelAll() => SlurmCommands.Cancel([.. submitted.Select(entry => entry.Id)]);
}
