using GenomeAdjust.Pipeline.Plan;

namespace GenomeAdjust.Pipeline.Tests;

public class ResourcesTests
{
    [Theory]
    [InlineData("", "", 8 << 20, "this machine")]
    [InlineData("SLURM_MEM_PER_NODE=3000", "", 3000 << 10, "SLURM_MEM_PER_NODE")]
    [InlineData("SLURM_MEM_PER_CPU=500 SLURM_CPUS_PER_TASK=3", "", 1500 << 10, "SLURM_MEM_PER_CPU")]
    [InlineData("SLURM_MEM_PER_NODE=3000", "/sys/fs/cgroup/job/memory.max", 1 << 20, "the cgroup")]
    [InlineData("", "/sys/fs/cgroup/memory/job/step/memory.limit_in_bytes", 1 << 20, "the cgroup")]
    public void The_least_memory_limit_holds(string variables, string limitFile, long kilobytes, string source)
    {
        Dictionary<string, string> set = variables
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        Dictionary<string, string> files = new()
        {
            ["/proc/self/cgroup"] = "4:memory:/job/step\n0::/job/step\n",
            ["/proc/meminfo"] = $"MemAvailable:   {8 << 20} kB\n",
            ["/sys/fs/cgroup/job/step/memory.max"] = "max\n",
            [limitFile] = $"{1 << 30}\n",
        };
        Assert.Equal(
            new Limit(kilobytes << 10, source),
            Resources.Find(null, null, set.GetValueOrDefault, files.GetValueOrDefault).Memory
        );
    }
}
