using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

public class MemoryTests : Sandbox
{
    private const string Methods = "sidak,holm,finner,hochberg,hommel,by,hommel-robust,qvalue,bky";

    public MemoryTests() => NeedsOwnProcess = true;

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("pow(u(i, 1), 3)", $"-m {Methods}")]
    [InlineData("0.01::double", "-m holm,hommel")]
    [InlineData("if(u(i, 2) < 0.9, 0, u(i, 1))", "-m bh,hommel")]
    [InlineData("pow((i + 1) / 2000000, 2)", "-m bh,hommel,hommel-robust")]
    [InlineData("pow(u(i, 1), 3)", "-m bh,hommel --by g --genomic-control")]
    [InlineData("if(u(i, 2) < 0.9, 0, u(i, 1))", "-m bh --hits hits.parquet")]
    [InlineData("900 * u(i, 1)", "-m bh,holm --scale neglog10 --weights g")]
    public void Spilling_keeps_to_the_budget_and_changes_no_bit(string p, string options)
    {
        Sql($"copy (select if(i % 3 = 0, 1, hash(i) % 500) as g, {p} as p from range(2000000) t(i)) to './in.parquet'");
        Directory.CreateDirectory(At("spill"));
        long least = LeastMemory($"in.parquet -o small.parquet {options}");
        Run($"adjust in.parquet -o small.parquet {options} --memory {least}M --temp-dir spill --summary s.json");
        Run($"adjust in.parquet -o ample.parquet {options}");
        Assert.True(Bytes("ample.parquet").AsSpan().SequenceEqual(Bytes("small.parquet")));
        Assert.True((long)Json("s.json")["spilled_bytes"] > 0);
        Assert.InRange((long)Json("s.json")["peak_memory_bytes"], 1, least << 20);
        Assert.Empty(Directory.GetFileSystemEntries(At("spill")));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Many_compressed_inputs_keep_to_the_budget()
    {
        Sql("copy (select i, u(i, 1) as p from range(60000) t(i)) to './one.csv.gz'");
        for (int file = 0; file < 150; file++)
            Write($"in/{file}.csv.gz", Bytes("one.csv.gz"));
        long limit = LeastMemory("in -o out -m bh") + 40;
        Run($"adjust in -o out -m bh --output-format csv --memory {limit}M --summary s.json");
        Assert.InRange((long)Json("s.json")["peak_memory_bytes"], 1, limit << 20);
    }

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("--by g", 150)]
    [InlineData("--by g --threads 64", 200)]
    public void The_names_of_families_spill_and_change_no_bit(string options, long limit)
    {
        Skip.If(Published is null, "These limits are for the native program, which holds no compiler.");
        Sql(
            "copy (select 'a family with a long name ' || hash(i) % 1500000 as g, u(i, 1) as p "
                + "from range(2000000) t(i)) to './in.parquet'"
        );
        Run($"adjust in.parquet -o small.parquet -m bh {options} --memory {limit}M --summary s.json");
        Run($"adjust in.parquet -o ample.parquet -m bh {options}");
        Succeeds("cmp small.parquet ample.parquet");
        Assert.InRange((long)Json("s.json")["peak_memory_bytes"], 1, limit << 20);
    }

    [Fact]
    public void The_hits_of_a_small_table_need_little_more_than_the_table()
    {
        string job = $"{Write("in.csv", "p\n0.001\n0.5\n")} -o out.csv";
        Assert.InRange(LeastMemory($"{job} --hits hits.csv") - LeastMemory(job), 0, 1);
    }

    [Fact]
    public void The_log_says_where_the_limits_came_from()
    {
        (Variables["SLURM_CPUS_PER_TASK"], Variables["SLURM_MEM_PER_NODE"]) = ("1", "300");
        Assert.Contains(
            "1 thread (from SLURM_CPUS_PER_TASK) and at most 300M of memory (from SLURM_MEM_PER_NODE)",
            Run("adjust $SAMPLES/gwas.parquet -o out.parquet").Error
        );
    }
}
