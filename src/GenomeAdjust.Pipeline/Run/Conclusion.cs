using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>The end of a job: writes the side outputs, gives the last warnings, and puts everything in place.</summary>
internal static class Conclusion
{
    public static JobSummary Run(AdjustedRows rows, JobOutputs outputs, RunCost cost)
    {
        var summary = new JobSummary(rows, cost);
        long underflows = rows.Options.Output is null ? 0 : ShardWriter.Underflows(rows);
        foreach (SideTable table in rows.Options.SideOutputs.OfType<SideTable>())
        {
            outputs[table.Path]
                .Write(sink =>
                {
                    var output = new TableOutput(sink, rows.Options.FormatOf(table.Path), rows.Workers);
                    table.Write(rows, output);
                    underflows += output.Underflows;
                });
        }
        if (underflows > 0)
            rows.Plan.Warnings.Add(
                Concern.Underflow,
                $"{Wording.Count(underflows, "result lies", "results lie")} below 2.2e-308, where a double loses its "
                    + "digits or becomes 0. --output-scale neglog10 keeps them."
            );
        outputs.PlanTurnover();
        rows.Plan.Warnings.LogRest();
        rows.Plan.CheckWarnings();
        foreach (SideDocument document in rows.Options.SideOutputs.OfType<SideDocument>())
            outputs[document.Path].Write(sink => sink.Write(document.Content(rows, summary)));

        IReadOnlyList<Input> inputs = rows.Plan.Inputs.Files;
        rows.Workers.Run(inputs.Count, index => inputs[index].File.CheckUnchanged());
        outputs.Commit(rows.Workers.Cancellation);
        return summary;
    }
}
