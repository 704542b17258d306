using System.Diagnostics;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Models of what NFS, SMB and a Slurm with several clusters do.</summary>
[Trait("Length", "Long")]
public class SharedFileSystemTests : Sandbox
{
    private const string Job = "submit $SAMPLES/expression.csv -o out.csv --work-dir work";

    /// <summary>
    /// The tasks run only after Slurm has forgotten them, which is how it looks where files appear late.
    /// </summary>
    [Fact]
    public void A_job_whose_files_appear_late_is_awaited_and_not_cancelled()
    {
        MockSlurm(jobId: "7", queue: "");
        Process waiting = Start($"genomeadjust {Job} --wait");
        Assert.True(SpinWait.SpinUntil(() => Calls("squeue").Length > 0, TimeSpan.FromMinutes(1)));
        Assert.False(waiting.WaitForExit(TimeSpan.FromSeconds(13)));
        Succeeds("sh -e scripts");
        Assert.Equal(0, Finish(waiting).Code);
        Assert.Empty(Calls("scancel"));
    }

    [Fact]
    public void A_task_that_Slurm_has_started_waits_for_the_files_of_the_stage_before()
    {
        Run($"{Job} --prepare");
        Process join = Start("SLURM_JOB_NAME=genomeadjust-join genomeadjust stage work join");
        Assert.False(join.WaitForExit(TimeSpan.FromSeconds(2)));
        Run("stage work scan");
        Assert.Equal(0, Finish(join).Code);
    }

    [Fact]
    public void Jobs_are_followed_and_cancelled_on_the_cluster_that_took_them()
    {
        MockSlurm(jobId: "7;far", queue: """[ "$1" != --clusters=far ] || printf 'CLUSTER: far\n7\n'""");
        Assert.Equal("7\n", Run($"{Job} --sbatch=--clusters=near,far").Out);
        Assert.All(Calls("sbatch")[1..], call => Assert.EndsWith("--clusters=far --dependency=afterok:7", call));
        Assert.Contains("scancel --clusters=far 7", Attempt(Job).Error);

        MockSlurm(jobId: "8;far", queue: "echo 3 > work/logs/scan.0.exit");
        Assert.Equal(3, Attempt($"{Job} --wait").Code);
        Assert.StartsWith("scancel --quiet --clusters=far 8", Calls("scancel").Single());
        Assert.All(Calls("squeue"), call => Assert.Contains("--clusters=far", call));

        File.Delete(At("calls"));
        Succeeds($"genomeadjust {Job} --dry-run | sh");
        Assert.All(Calls("sbatch")[1..], call => Assert.EndsWith("--clusters=far --dependency=afterok:8", call));
    }

    [Fact]
    public void Damaged_work_is_noticed_and_its_task_is_redone()
    {
        const string Many = "$SAMPLES/eqtl -m bh,hommel";
        string stages = Run($"submit {Many} -o out --prepare").Out;
        RunStages("out.work", stages[..stages.IndexOf("write", StringComparison.Ordinal)]);
        byte[] results = Bytes("out.work/data/partition.0");
        results[^40] ^= 1;
        Write("out.work/data/partition.0", results);
        Outcome write = Attempt("stage out.work write --task 0");
        Assert.Equal(3, write.Code);
        Assert.Contains("partition.0 is damaged", write.Error);

        MockSlurm(jobId: "7", queue: "");
        string again = Run($"submit {Many} -o out").Error;
        Assert.Contains("Submitted partition as job 7: 1 of 2", again);
        Assert.Contains("Submitted sort as job 7: 2 of 2", again);
        Assert.DoesNotContain("Submitted count", again);
        RunStages("out.work", stages);
        Run($"adjust {Many} -o local");
        Succeeds("diff -r local out");
    }

    [Fact]
    public void A_damaged_plan_is_noticed()
    {
        Run("submit $SAMPLES/eqtl -o out --prepare --max-tasks 2");
        Write("out.work/plan.json", Read("out.work/plan.json").Replace("\"shards\": 2", "\"shards\": 1"));
        Refuses("stage out.work scan", 3, "plan.json is damaged");
    }

    /// <summary>On SMB a lock is mandatory, and binds even its holder's other descriptors.</summary>
    [Fact]
    public void An_output_is_written_through_the_descriptor_that_holds_its_lock()
    {
        Shell("mkfifo held");
        Process run = Start("genomeadjust adjust $SAMPLES/gwas.parquet -o out.parquet --summary held");
        var staged = new FileInfo(At(".out.parquet.genomeadjust-part"));
        Assert.True(
            SpinWait.SpinUntil(
                () => new FileInfo(staged.FullName) is { Exists: true, Length: > 0 },
                TimeSpan.FromMinutes(1)
            )
        );
        // Other descriptors close while they are listed, which find reports as a failure.
        string descriptor = Shell($"find /proc/{run.Id}/fd -lname {staged.FullName} -printf '%f '").Out.Trim();
        Assert.Matches(@"^\d+$", descriptor);
        Assert.Contains("FLOCK", File.ReadAllText($"/proc/{run.Id}/fdinfo/{descriptor}"));
        Succeeds("cat held");
        Assert.Equal(0, Finish(run).Code);
    }

    /// <summary>Each command notes its call. The scripts that sbatch is given go to one file, in their order.</summary>
    private void MockSlurm(string jobId, string queue)
    {
        void Mock(string name, string body) =>
            Write($"bin/{name}", $"#!/bin/sh\necho {name} \"$@\" >> calls\n{body}\n");
        Mock("sbatch", $"{{ echo '('; cat; echo ')'; }} >> scripts; echo '{jobId}'");
        Mock("squeue", queue);
        Mock("scancel", "");
        Mock("scontrol", "");
        Succeeds("chmod +x bin/*");
        Variables["PATH"] = $"{At("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    private string[] Calls(string program) =>
        File.Exists(At("calls"))
            ? [.. File.ReadLines(At("calls")).Where(call => call.StartsWith(program, StringComparison.Ordinal))]
            : [];
}
