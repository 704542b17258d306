using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Run.Local;
using Microsoft.Extensions.Logging.Abstractions;

namespace GenomeAdjust.Pipeline.Tests;

public class SharedBudgetTests : Workspace
{
    private const long Memory = 1L << 30;

    [Fact]
    public async Task The_shares_in_use_never_exceed_the_budget()
    {
        JobOptions[] jobs = [.. Enumerable.Range(0, 40).Select(job => Job($"{job}", (job % 5) * (50L << 20)))];
        using SharedBudget budget = SharedBudget.For(jobs, null);
        List<Resources> running = [];
        int most = 0;
        void Hold(Resources share)
        {
            share ??= new(new(4, "all"), new(Memory, "all"));
            lock (running)
            {
                running.Add(share);
                most = Math.Max(most, running.Count);
                Assert.InRange(running.Sum(job => job.Threads.Value), 1, 4);
                Assert.InRange(
                    running.Sum(job => job.Memory.Value - MemoryBudget.Program),
                    1,
                    Memory - MemoryBudget.Program
                );
            }
            Thread.Sleep(10);
            lock (running)
                running.Remove(share);
        }
        await Task.WhenAll(
            jobs.Select(job =>
                Task.Factory.StartNew(
                    () => budget.Run(job, Hold, NullLogger.Instance, default),
                    TaskCreationOptions.LongRunning
                )
            )
        );
        Assert.InRange(most, 2, 4);
    }

    [Fact]
    public void A_job_that_outgrows_its_share_runs_again_with_all()
    {
        JobOptions[] jobs = [Job("a", 1), Job("b", 1)];
        using SharedBudget budget = SharedBudget.For(jobs, null);
        List<long?> threads = [];
        void Run(Resources share)
        {
            threads.Add(share?.Threads.Value);
            throw new BudgetFault("too small");
        }
        Assert.Throws<BudgetFault>(() => budget.Run(jobs[0], Run, NullLogger.Instance, default));
        Assert.Equal([2, null], threads);
    }

    private JobOptions Job(string name, long bytes)
    {
        using (var file = File.Create(At(name)))
            file.SetLength(bytes);
        return new([At(name)], At($"{name}.out"), []) { Threads = 4, Memory = Memory };
    }
}
