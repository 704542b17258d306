namespace GenomeAdjust.Cli.Tests;

/// <summary>The stages of a cluster job, run by hand. <c>tests/slurm-test</c> runs them on Slurm.</summary>
public class ClusterTests : Sandbox
{
    private const string Small = "$SAMPLES/expression.csv -o out.csv";

    [Theory]
    [InlineData("parquet", "-m holm,hochberg,hommel,bh,qvalue --sets locus --hits @hits.csv")]
    [InlineData("parquet", "-m bh,hommel --by gene --across bh --genomic-control --group-summary @genes.tsv")]
    [InlineData("tsv", "-m bh --by gene --combine acat --across qvalue --pi0 bootstrap --selective --hits @hits.tsv")]
    [InlineData("tsv", "-m holm,bh --weights weight --reject")]
    [InlineData("tsv", "-m bh,lfdr --by gene --loci @loci.tsv --locus-threshold 1e-4 --where 'weight>0.6'")]
    [InlineData("parquet", "--filter-by pos --by gene --group-summary @genes.tsv --report @run.html")]
    [InlineData("parquet", "-p p -p other --pool -m hommel,lfdr --loci @loci.parquet --report @run.html")]
    public void The_stages_give_the_bytes_of_a_local_run(string format, string options)
    {
        foreach (string folder in new[] { "in", "local", "cluster" })
            Directory.CreateDirectory(At(folder));
        for (int file = 0; file < 3; file++)
        {
            // One gene is large enough to be cut into ranges, and all of them span the files.
            Sql(
                $"""
                copy (select case when i % 10 < 8 then 'large' else 'gene' || i % 70 end as gene,
                             'locus' || i // 7000 as locus, 0.5 + u(i, 3) as weight,
                             i % 4 as chr, hash(i) % 100000000 as pos, pow(u(i, 4), 2) as other,
                             case when u(i, 1) > 0.01 then pow(u(i, 2), if(i % 50 = 0, 20, 1)) end as p
                      from range({file * 30_000}, {(file + 1) * 30_000}) t(i))
                to './in/{file}.{format}' ({(format == "tsv" ? "format csv, delimiter '\t'" : "format parquet")})
                """
            );
        }
        string Job(string folder) =>
            $"in -o {folder}/out {options.Replace("@", $"{folder}/")} --threads 2 --memory 400M";
        Run($"adjust {Job("local")}");
        string stages = Run($"submit {Job("cluster")} --work-dir work --max-tasks 2 --prepare").Out;
        Assert.Contains("\nsort\t2\n", stages);

        RunStages("work", stages);
        Succeeds("diff -r local cluster");
        Assert.False(Directory.Exists(At("work/data")));
    }

    [Theory]
    [InlineData("-m holm,bh --digits 4")]
    [InlineData("-m hochberg,bh --multiqc run_mqc.json")]
    public void Without_an_output_the_stages_give_the_hits_of_a_local_run(string options)
    {
        for (int file = 0; file < 2; file++)
            Sql(
                $"copy (select i, pow(u(i, {file}), if(i % 90 = 0, 20, 1)) as p from range(80000) t(i)) to "
                    + $"'./{file}.csv'"
            );
        Run($"adjust 0.csv 1.csv -o out --hits local.tsv {options}");
        string stages = Run($"submit 0.csv 1.csv --hits cluster.tsv {options} --prepare").Out;
        Assert.DoesNotContain("write", stages);
        RunStages("cluster.tsv.work", stages);
        Assert.Equal(Read("local.tsv"), Read("cluster.tsv"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("-o @/out -m holm --report @/run.html")]
    [InlineData("-o @/out --selective --effective-tests num_var")]
    public void With_a_group_table_the_stages_give_the_bytes_of_a_local_run(string options)
    {
        string Job(string folder) =>
            "$SAMPLES/qtl/pairs --by phenotype_id --group-table $SAMPLES/qtl/genes.txt.gz --across bh "
            + $"--hits @/hits.tsv --group-summary @/genes.tsv {options}".Replace(
                "@",
                Directory.CreateDirectory(At(folder)).Name
            );
        Run($"adjust {Job("local")}");
        RunStages("work", Run($"submit {Job("cluster")} --work-dir work --prepare").Out);
        Succeeds("diff -r local cluster");
    }

    [Fact]
    public void Every_shard_spells_a_missing_result_as_the_first_input_does()
    {
        Write("in/a.tsv", "id\tp\na\t.\nb\t0.1\n");
        Write("in/b.tsv", "id\tp\nc\tNaN\nd\t0.2\n");
        Run("adjust in -o local -m bh");
        RunStages("work", Run("submit in -o cluster -m bh --work-dir work --prepare").Out);
        Assert.Equal("id\tp\tp_bh\nc\tNaN\t.\nd\t0.2\t0.2\n", Read("cluster/b.tsv"));
        Assert.Equal(Read("local/b.tsv"), Read("cluster/b.tsv"));
    }

    [Fact]
    public void A_task_runs_once_and_only_in_its_turn()
    {
        Run($"submit {Small} --prepare");
        Refuses("stage out.csv.work join", 2, "Task 0 of the stage scan must finish");
        Refuses("stage out.csv.work scan --task 1", 2, "tasks 0 to 0");
        Refuses("stage out.csv.work shuffle", 2, "Its stages are scan, join");
        Refuses("stage . scan", 2, "no work folder");
        Assert.Contains("took", Run("stage out.csv.work scan").Error);
        Run($"submit {Small} --prepare --threads 1");
        Assert.Contains("done already", Run("stage out.csv.work scan").Error);
        Assert.Contains("discarded", Run($"submit {Small} --prepare --alpha 0.1").Error);
        Assert.Contains("took", Run("stage out.csv.work scan").Error);
    }

    [Fact]
    public void A_staged_output_that_was_touched_is_written_again()
    {
        RunStages("out.csv.work", Run($"submit {Small} --prepare").Out.Replace("finish\t1", ""));
        Write(".out.csv.genomeadjust-part", "left by another run");
        Refuses("stage out.csv.work finish", 2, "stage write must finish");
        RunStages("out.csv.work", "write\t1\nfinish\t1");
        Run("adjust $SAMPLES/expression.csv -o local.csv");
        Assert.Equal(Bytes("local.csv"), Bytes("out.csv"));
        Assert.Contains("done already", Run("stage out.csv.work finish").Error);
    }

    [Fact]
    public void Other_format_versions_and_changed_inputs_are_refused()
    {
        Run($"submit {Write("in.csv", "p\n0.1\n")} -o out.csv --work-dir work --prepare");
        Run("stage work scan");
        byte[] results = Bytes("work/data/scan.0");
        results[^16]++;
        Write("work/data/scan.0", results);
        Assert.Contains("scan.0 is damaged, or not in format version 4", Attempt("stage work join").Error);
        Write("in.csv", "p\n0.25\n");
        Refuses("stage work join", 4, "have changed");
        Write("work/plan.json", Read("work/plan.json").Replace("\"format_version\": 4", "\"format_version\": 1"));
        Refuses("stage work scan", 3, "plan.json", "format version 4");
    }

    [Fact]
    public void What_cannot_work_is_refused_at_submission()
    {
        Write("mine/notes.txt", "");
        Write(".out.genomeadjust-part/stale.parquet", "");
        Refuses($"submit {Small} --prepare --work-dir mine", 2, "holds other files");
        Refuses($"submit {Small} --prepare --hits absent/hits.csv", 4, "absent/hits.csv");
        Refuses("submit $SAMPLES/expression.csv -o - --prepare", 2, "pipe");
        Run("submit $SAMPLES/eqtl -o out --prepare");
        Assert.Equal(["mine/notes.txt", "out.work/plan.json"], Files);
    }

    [Theory]
    [InlineData("MaxArraySize = 3", "--array=0-2 ")]
    [InlineData("MaxArraySize = 9\nSchedulerParameters = max_array_tasks=2,defer", "--array=0-1 ")]
    [InlineData("MaxArraySize = 0", "/scan.0.log ")]
    public void A_dry_run_fits_the_cluster_and_writes_nothing(string configuration, string expected)
    {
        Write("bin/scontrol", $"#!/bin/sh\necho '{configuration}'");
        for (int file = 0; file < 5; file++)
            Write($"in/{file}.csv", "p\n0.1\n");
        string[] before = Files;
        string script = Succeeds(
            "chmod +x bin/scontrol && PATH=$PWD/bin:$PATH "
                + "genomeadjust submit in -o out --dry-run --account lab --memory 1G --sbatch=--nice=5"
        );
        Assert.Contains(expected, script);
        Assert.Contains("--mem=1024M --account=lab --nice=5", script);
        Assert.Equal(before, Files);
    }
}
