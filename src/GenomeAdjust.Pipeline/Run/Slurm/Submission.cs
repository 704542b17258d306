using System.Globalization;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>Hands the unfinished tasks of a job to Slurm, and follows them.</summary>
internal sealed class Submission(ClusterJob job, SlurmScripts scripts, ILogger log)
{
    /// <summary>A task that Slurm knows to have failed may have left its exit code, or may have been killed.</summary>
    private const int SecondsForExitCode = 10;

    private readonly List<(ClusterStage Stage, SlurmJob Job)> submitted = [];

    /// <summary>The job whose success is that of the whole; null where nothing was left to do.</summary>
    public SlurmJob? Last => submitted is [.., var last] ? last.Job : null;

    public static void RefuseIfQueued(WorkFolder folder)
    {
        if (SlurmCommands.StillQueued([.. Lines(folder.JobIds).Select(SlurmJob.Parse)]) is not [_, ..] queued)
            return;
        throw Fault.Storage(
            "An earlier submission is in the queue. Wait for it, or end it with: scancel "
                + string.Join(' ', SlurmCommands.ToCancel(queued))
        );
    }

    public void Submit()
    {
        try
        {
            // The first tasks may end while the last are submitted, so what is left to do is settled now.
            foreach (
                (ClusterStage stage, int[] tasks) in job.Stages.ConvertAll(stage => (stage, job.Unfinished(stage)))
            )
            {
                if (tasks is [])
                    continue;
                foreach (int task in tasks)
                    File.Delete(scripts.ExitFile(stage, task));
                submitted.Add(
                    (stage, SlurmCommands.Submit(scripts.Options(stage, tasks, Last), scripts.Script(stage)))
                );
                string ids = string.Concat(submitted.Select(entry => $"{entry.Job}\n"));
                Location.Of(job.Folder.JobIds).ReplaceWith(ids);
                log.LogInformation(
                    "Submitted {Stage:l} as job {Id:l}: {Tasks} of {Total} tasks",
                    stage.Name,
                    Last.ToString(),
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

    /// <summary>
    /// Returns the last task's log, or throws with the exit code of the task that failed. A missing file may only be
    /// late, so nothing is cancelled unless Slurm or an exit code says that a task has failed.
    /// </summary>
    public string[] Wait(CancellationToken cancellation)
    {
        foreach ((ClusterStage stage, SlurmJob queued) in submitted)
        {
            WaitUntilGone(queued, cancellation);
            job.Folder.Refresh();
            if (job.Unfinished(stage) is not [_, ..] tasks)
            {
                log.LogInformation("Stage {Stage:l} is done", stage.Name);
            }
            else if (tasks.Any(task => ExitCodeOf(stage, task) > 0) || SlurmCommands.HasFailed(queued))
            {
                CancelAll();
                AwaitResults([stage], SecondsForExitCode, cancellation);
            }
        }
        AwaitResults([.. submitted.Select(entry => entry.Stage)], WorkFolder.SecondsToAppear, cancellation);
        return Lines(scripts.Log(job.Stages[^1], 0));
    }

    /// <summary>
    /// Throws for the first task that has failed, or after some seconds for the first without results.
    /// </summary>
    private void AwaitResults(ClusterStage[] stages, int patience, CancellationToken cancellation)
    {
        for (int seconds = 0; ; seconds++)
        {
            job.Folder.Refresh();
            var unfinished = stages.SelectMany(job.Unfinished, (stage, task) => (Stage: stage, Task: task)).ToList();
            if (unfinished is [])
                return;
            int failed = unfinished.FindIndex(one => ExitCodeOf(one.Stage, one.Task) > 0);
            if (failed >= 0 || seconds >= patience)
                throw Failed(unfinished[Math.Max(0, failed)].Stage, unfinished[Math.Max(0, failed)].Task);
            cancellation.WaitHandle.WaitOne(1000);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static string[] Lines(string file) =>
        WorkFolder.ReadOrNull(file)?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>
    /// Asks Slurm at growing intervals. A few failed requests in a row are retried, as its controller may be
    /// restarting.
    /// </summary>
    private static void WaitUntilGone(SlurmJob queued, CancellationToken cancellation)
    {
        for ((double pause, int failures) = (0.25, 0); ; pause = Math.Min(pause * 1.1, 30))
        {
            try
            {
                if (SlurmCommands.StillQueued(queued) is [])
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
        string path = scripts.Log(stage, task);
        string ending = Lines(path) is [.., var last] ? $", which ends: {last}" : ".";
        int? code = ExitCodeOf(stage, task);
        string fate = code switch
        {
            0 => "has ended, but its results cannot be seen from here",
            > 0 and < 128 => $"failed with exit code {code}",
            _ => "was killed or cancelled",
        };
        return new TaskFailure(
            code is >= (int)ExitCode.Bug and <= (int)ExitCode.Storage ? (ExitCode)code : ExitCode.Storage,
            $"Task {task} of the stage {stage.Name} {fate}. Its log is {path}{ending} "
                + "Submitting again redoes only the unfinished tasks."
        );
    }

    private void CancelAll() => SlurmCommands.Cancel([.. submitted.Select(entry => entry.Job)]);
}
