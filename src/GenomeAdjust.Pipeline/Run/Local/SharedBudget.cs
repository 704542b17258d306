using System.Threading.RateLimiting;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>
/// The threads and memory of one process, divided into equal lanes among the jobs that run in it at once. A job takes
/// as many lanes as its inputs call for, so small jobs run side by side and a large one has the machine to itself.
/// </summary>
internal sealed class SharedBudget : IDisposable
{
    /// <summary>The least that lets most jobs run.</summary>
    private const long LeastPerLane = 128 << 20;

    /// <summary>Compressed, a row can take as little as 8 bytes. The rows get half of a job's memory.</summary>
    private const double MemoryPerInputByte = 2.0 * RowDemand.FullSortBytesPerRow / 8;

    private const string Source = "its share of the run";
    private readonly long threads;
    private readonly long memory;
    private readonly ConcurrencyLimiter free;

    private SharedBudget(long threads, long memory, int lanes)
    {
        this.threads = threads;
        this.memory = memory;
        Lanes = lanes;
        free = new(
            new()
            {
                PermitLimit = lanes,
                QueueLimit = int.MaxValue,
                QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
            }
        );
    }

    public int Lanes { get; }

    /// <summary>
    /// The largest limits that any of the jobs has are those of all together. Null where only one can run at a time.
    /// </summary>
    public static SharedBudget? For(IReadOnlyList<JobOptions> jobs, int? mostAtOnce)
    {
        Resources[] limits =
        [
            .. jobs.DistinctBy(job => (job.Threads, job.Memory)).Select(job => Resources.Find(job.Threads, job.Memory)),
        ];
        long threads = limits.Max(limit => limit.Threads.Value);
        long memory = limits.Max(limit => limit.Memory.Value) - MemoryBudget.Program;
        long lanes = new[] { mostAtOnce ?? threads, threads, memory / LeastPerLane, jobs.Count }.Min();
        return lanes > 1 ? new SharedBudget(threads, memory, (int)lanes) : null;
    }

    /// <summary>
    /// Waits for the job's share, and runs it. The share is null where the job has all, and its own limits hold.
    /// </summary>
    public void Run(JobOptions job, Action<Resources?> run, ILogger log, CancellationToken cancellation)
    {
        int lanes = LanesFor(job);
        try
        {
            using RateLimitLease lease = Take(lanes, cancellation);
            run(lanes == Lanes ? null : Share(job, lanes));
        }
        catch (BudgetFault) when (lanes < Lanes)
        {
            log.LogInformation("Its share of the memory is too small, so it will run alone");
            using RateLimitLease lease = Take(Lanes, cancellation);
            run(null);
        }
    }

    public void Dispose() => free.Dispose();

    private static long InputBytes(JobOptions job)
    {
        try
        {
            return job
                .Inputs.Select(name => job.Storage.At(name).List())
                .Sum(named =>
                    named.Sources.Sum(source => source.Length)
                    + named.Files.Sum(path => Posix.Identify(path)?.Length ?? 0)
                );
        }
        catch (Exception e) when (e is Fault or IOException or UnauthorizedAccessException)
        {
            // The job meets the same fault, and reports it.
            return 0;
        }
    }

    private RateLimitLease Take(int lanes, CancellationToken cancellation) =>
        free.AcquireAsync(lanes, cancellation).AsTask().GetAwaiter().GetResult();

    /// <summary>
    /// A job on a pipe takes all: it could not be tried again, and the other jobs' tables would mix with its output.
    /// </summary>
    private int LanesFor(JobOptions job) =>
        job
            .Inputs.Concat(job.OtherInputs)
            .Concat(job.AllOutputs)
            .Any(path => path != "/dev/null" && Location.Of(path).IsStream)
            ? Lanes
            : (int)Math.Clamp(Math.Ceiling(InputBytes(job) * MemoryPerInputByte * Lanes / memory), 1, Lanes);

    private Resources Share(JobOptions job, int lanes)
    {
        Limit Least(long share, long? stated, string option) =>
            stated <= share ? new(stated.Value, option) : new(share, Source);
        return new Resources(
            Least(threads * lanes / Lanes, job.Threads, JobArguments.Threads.Name),
            Least(MemoryBudget.Program + memory / Lanes * lanes, job.Memory, JobArguments.Memory.Name)
        );
    }
}
