using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>Each stage's script and <c>sbatch</c> options. All but the work folder is in its plan.</summary>
/// <param name="job">The job.</param>
/// <param name="program">The words that start this program.</param>
/// <param name="passed">The user's options for <c>sbatch</c>.</param>
internal sealed class SlurmScripts(ClusterJob job, IReadOnlyList<string> program, IReadOnlyList<string> passed)
{
    public const string JobName = "genomeadjust-";

    public string Log(ClusterStage stage, int task) => Path.Join(job.Folder.Logs, $"{stage.Name}.{task}.log");

    /// <summary>Slurm forgets a job soon after its end, unless the cluster keeps accounts.</summary>
    public string ExitFile(ClusterStage stage, int task) => Path.Join(job.Folder.Logs, $"{stage.Name}.{task}.exit");

    public string Script(ClusterStage stage) =>
        $"""
            #!/bin/sh
            task={(IsArray(stage) ? "$SLURM_ARRAY_TASK_ID" : "0")}
            {Words([.. program, "stage", job.Folder.Root, stage.Name])} --task "$task"
            status=$?
            echo "$status" > {Quote(Path.Join(job.Folder.Logs, stage.Name))}."$task".exit
            exit "$status"

            """;

    /// <summary>A stage starts once the one before has succeeded; Slurm cancels it if that cannot happen.</summary>
    public IEnumerable<string> Options(ClusterStage stage, int[] tasks, SlurmJob? after)
    {
        string logs = job.Folder.Logs.Replace("%", "%%", StringComparison.Ordinal);
        List<string> options = [$"--job-name={JobName}{stage.Name}", "--nodes=1", "--ntasks=1", .. passed];
        options.AddRange("--parsable", "--kill-on-invalid-dep=yes");
        options.Add($"--output={logs}/{stage.Name}.{(IsArray(stage) ? "%a" : "0")}.log");
        if (IsArray(stage))
            options.Add($"--array={Spans(tasks)}");
        if (after is { } earlier)
            options.AddRange([.. earlier.OnCluster, $"--dependency=afterok:{earlier.Id}"]);
        return options;
    }

    /// <summary>The whole submission as a shell script.</summary>
    public string Show() =>
        "#!/bin/sh\n# The same command with --prepare makes the work folder.\nset -e\n"
        + string.Concat(
            job.Stages.Select(
                (stage, index) =>
                    $"\njob=$(sbatch {Words(Options(stage, job.Tasks(stage), after: null))}"
                    + (index == 0 ? "" : " ${cluster:+\"--clusters=$cluster\"} --dependency=afterok:\"${job%%;*}\"")
                    + $" <<'SCRIPT'\n{Script(stage)}SCRIPT\n)\n"
                    + (index == 0 ? "cluster=$(echo \"$job\" | cut -s -d';' -f2)\n" : "")
            )
        );

    /// <summary>Slurm reads a backslash in a log's name as an order not to number it.</summary>
    public static void CheckPath(string workFolder)
    {
        if (workFolder.Any(c => c == '\\' || char.IsControl(c)))
        {
            throw Fault.Usage(
                "Slurm cannot write logs to a path with a backslash or a line break. Give --work-dir another folder."
            );
        }
    }

    private bool IsArray(ClusterStage stage) => job.Tasks(stage).Length > 1;

    private static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,%".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>0-3,7 for 0, 1, 2, 3 and 7.</summary>
    private static string Spans(int[] tasks) =>
        string.Join(
            ',',
            tasks
                .Index()
                .GroupBy(task => task.Item - task.Index, task => task.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
}
