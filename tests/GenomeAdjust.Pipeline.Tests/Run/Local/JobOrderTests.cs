using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Run.Local;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Tests;

public class JobOrderTests : Workspace
{
    /// <summary>
    /// A job is INPUT>OUTPUT. The result lists the jobs in their order, each with those that it waits for.
    /// </summary>
    [Theory]
    [InlineData("a>x b>y", "0() 1()")]
    [InlineData("a>x a>y", "0() 1()")]
    [InlineData("a>x x>y y>z", "0() 1(0) 2(1)")]
    [InlineData("y>z x>y a>x", "2() 1(2) 0(1)")]
    [InlineData("a>x xy>z", "0() 1()")]
    [InlineData("a>out/x out>y", "0() 1(0)")]
    [InlineData("out/x>y a>out", "1() 0(1)")]
    [InlineData("a>one.tsv b>two.csv *.tsv>y", "0() 1() 2(0)")]
    [InlineData("*.tsv>y a>one.tsv", "0() 1(0)")]
    [InlineData("a>out/deep/x **/x>y out/*/z>w", "0() 1(0) 2(1)")]
    [InlineData("a>out b>out/x", "0() 1(0)")]
    public void A_job_waits_for_those_whose_files_it_may_touch(string jobs, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', Order(jobs).Select(job => $"{job.Index}({string.Join(',', job.After)})"))
        );

    [Theory]
    [InlineData("a>x.tsv links>y", "0")]
    [InlineData("a>x.tsv links/*.tsv>y", "0")]
    [InlineData("a>x.tsv links/*.csv>y", "")]
    [InlineData("a>real/z links/*/z>y", "0")]
    [InlineData("a>far links/*/next>y", "0")]
    [InlineData("a>other links>y", "")]
    public void Links_within_a_folder_or_glob_are_followed(string jobs, string sources)
    {
        Directory.CreateDirectory(At("links"));
        Directory.CreateDirectory(At("real"));
        File.CreateSymbolicLink(At("links/a.tsv"), "../x.tsv");
        File.CreateSymbolicLink(At("links/folder"), "../real");
        File.CreateSymbolicLink(At("links/self"), ".");
        File.CreateSymbolicLink(At("links/circle"), "circle");
        File.CreateSymbolicLink(At("real/next"), "../far");
        Assert.Equal(sources, string.Join(',', Order(jobs)[1].Sources));
    }

    [Fact]
    public void Jobs_that_wait_for_each_other_are_refused() =>
        Assert.Contains("each need", Assert.Throws<Fault>(() => Order("x>y y>z z>x")).Message);

    private List<ListedJob> Order(string jobs) =>
        JobOrder.Of([
            .. jobs.Split(' ')
                .Select(job => job.Split('>'))
                .Select(job => new NamedJob(job[1], new JobOptions([At(job[0])], At(job[1]), []))),
        ]);
}
