using System.Diagnostics;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The branches that systems other than Linux take.</summary>
public class PortableTests : Sandbox
{
    private const string Table = "p\n0.25\n0.5\n";
    private const string Adjusted = "p\tp_bh\n0.25\t0.5\n0.5\t0.5\n";

    public PortableTests() => Variables["GENOMEADJUST_PORTABLE"] = "1";

    [Fact]
    public async Task Of_two_runs_with_one_output_the_second_is_refused()
    {
        Write("in.tsv", Table);
        Shell("mkfifo held");
        Process first = Start("genomeadjust adjust in.tsv -o out.tsv -m westfall-young --permutations held");
        await using (
            FileStream pipe = await Task.Run(() => File.OpenWrite(At("held"))).WaitAsync(TimeSpan.FromMinutes(1))
        )
        {
            Refuses("adjust in.tsv -o out.tsv", 4, "Another run is writing out.tsv");
            pipe.Write("0.3\n"u8);
        }
        Assert.Equal(0, Finish(first).Code);
        Assert.Equal([0.5, 1], Numbers("out.tsv", "p_westfall_young"));
    }

    [Fact]
    public void Named_pipes_are_read_and_written_and_stay_pipes()
    {
        Write("table", Table);
        Outcome outcome = Shell(
            "mkfifo in.tsv out.tsv; cat table > in.tsv & cat out.tsv > got & "
                + "genomeadjust adjust in.tsv -o out.tsv -m bh && wait && test -p in.tsv -a -p out.tsv"
        );
        Assert.True(outcome.Code == 0, outcome.Error);
        Assert.Equal(Adjusted, Read("got"));
    }

    [Fact]
    public void A_folder_is_replaced_beside_its_input_and_standard_output_is_written()
    {
        Write("in/a.tsv", Table);
        Run("adjust in -o out -m holm");
        Run("adjust 'in/*.tsv' -o out -m bh");
        Assert.Equal(Adjusted, Read("out/a.tsv"));
        Assert.Equal(Adjusted, Run("adjust in/a.tsv -o - -m bh").Out);
    }
}
