using System.Globalization;
using GenomeAdjust.Engine;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>A limit, and who set it.</summary>
internal readonly record struct Limit(long Value, string Source);

/// <summary>
/// The threads and memory that a job may use: as stated, or else the least that its surroundings allow.
/// </summary>
internal sealed record Resources(Limit Threads, Limit Memory)
{
    public static Resources Find(int? threads, long? memory) =>
        Find(threads, memory, Environment.GetEnvironmentVariable, ReadOrNull);

    public static Resources Find(
        int? threads,
        long? memory,
        Func<string, string?> variable,
        Func<string, string?> readFile
    )
    {
        Limit? Slurm(string name, long unit = 1) =>
            Number(variable(name)) is > 0 and var value ? new Limit(value * unit, name) : null;
        string[] groups = [.. ControlGroups(readFile)];
        Limit? cpus = Slurm("SLURM_CPUS_PER_TASK") ?? Slurm("SLURM_CPUS_ON_NODE");

        // .NET's count already follows the affinity mask and the quota. The quota is read to name the cause.
        Limit?[] threadLimits =
        [
            cpus,
            .. groups.Select(group =>
                Quota(
                    readFile($"{group}/cpu.max")
                        ?? $"{readFile($"{group}/cpu.cfs_quota_us")} {readFile($"{group}/cpu.cfs_period_us")}"
                )
            ),
            new Limit(Environment.ProcessorCount, "this machine"),
        ];
        Limit?[] memoryLimits =
        [
            Slurm("SLURM_MEM_PER_NODE", 1 << 20) ?? Slurm("SLURM_MEM_PER_CPU", (cpus?.Value ?? 1) << 20),
            .. groups.Select(group =>
                Number(readFile($"{group}/memory.max") ?? readFile($"{group}/memory.limit_in_bytes"))
                    is > 0
                        and var bytes
                    ? new Limit(bytes, "the cgroup")
                    : (Limit?)null
            ),
            // The runtime reserves about half of the address space for itself.
            Field(readFile("/proc/self/limits"), "Max address space") is > 0 and var space
                ? new Limit(space / 4, "ulimit -v")
                : null,
            new Limit(
                Field(readFile("/proc/meminfo"), "MemAvailable:") is > 0 and var free
                    ? free << 10
                    : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
                "this machine"
            ),
        ];
        return new Resources(
            threads is { } count
                ? new Limit(count, "--threads")
                : threadLimits.OfType<Limit>().MinBy(limit => limit.Value),
            memory is { } size ? new Limit(size, "--memory") : memoryLimits.OfType<Limit>().MinBy(limit => limit.Value)
        );
    }

    /// <summary>The largest resident size of this process so far.</summary>
    public static long PeakMemory() =>
        Field(ReadOrNull("/proc/self/status"), "VmHWM:") is > 0 and var peak ? peak << 10 : Environment.WorkingSet;

    /// <summary>Has <see cref="PeakMemory"/> start again from the present size, where the system allows that.</summary>
    public static void ForgetPeak()
    {
        try
        {
            if (Platform.IsLinux)
                File.AppendAllText("/proc/self/clear_refs", "5");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next job then reports the peak of all so far.
        }
    }

    /// <summary>The folders of this process's control groups and of those above them, in either version.</summary>
    private static IEnumerable<string> ControlGroups(Func<string, string?> readFile)
    {
        foreach (string[] entry in (readFile("/proc/self/cgroup") ?? "").Split('\n').Select(line => line.Split(':', 3)))
        {
            if (
                entry is not [_, var controllers, var own]
                || !controllers.Split(',').Any(name => name is "" or "memory" or "cpu")
            )
                continue;
            for (string? path = own; path is not null; path = Path.GetDirectoryName(path))
                yield return Path.Join("/sys/fs/cgroup", controllers, path).TrimEnd('/');
        }
    }

    private static Limit? Quota(string text) =>
        text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Number).ToArray()
            is [> 0 and var quota, > 0 and var period]
            ? new Limit((quota + period - 1) / period, "the cgroup")
            : null;

    private static long Field(string? text, string label) =>
        Number(
            text?.Split('\n')
                .FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal))
                ?[label.Length..].Trim()
                .Split(' ')[0]
        );

    private static long Number(string? text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : 0;

    private static string? ReadOrNull(string path)
    {
        try
        {
            return Platform.IsLinux && File.Exists(path) ? File.ReadAllText(path) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
