using GenomeAdjust.Pipeline.Report;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>
/// The last step of a job: gives the warnings, writes the side outputs, and puts everything in place.
/// </summary>
internal static class Conclusion
{
    public static JobSummary Run(Job job, RunFigures figures)
    {
        job.Progress.Begin("finish");
        JobOptions options = job.Options;
        var summary = new JobSummary(job);
        long underflows = ShardWriter.Underflows(job);
        void Write(string? name, Action<OutputSink> write)
        {
            if (name is not null)
                job.Outputs[name].Write(write);
        }

        Write(options.GroupSummary, sink => underflows += new FamilyTables(job).WriteGroups(sink));
        Write(options.SetSummary, sink => underflows += new FamilyTables(job).WriteSets(sink));
        Write(options.Hits, sink => Hits.Write(job, sink, count => underflows += count));
        foreach (Warning warning in ScanFindings.Warnings(job.Plan, job.Tally).Concat(summary.Warnings))
            job.Plan.Warnings.Add(warning);
        if (underflows > 0)
            job.Plan.Warnings.Add(
                "results that are too small for a double",
                $"{Wording.Count(underflows, "result lies", "results lie")} below 2.2e-308, where a double loses its "
                    + "digits or becomes 0. --output-scale neglog10 keeps them."
            );
        job.Plan.Warnings.LogRest();
        Write(options.Report, sink => sink.Write(ReportPage.Draw(job, summary)));
        Write(options.MultiQc, sink => sink.Write(SummaryJson.Bytes(MultiQc.Content(summary))));
        Write(options.Summary, sink => sink.Write(SummaryJson.Summary(summary, job.Times, figures)));

        foreach (Inputs.Input input in job.Plan.Inputs.Files)
            input.File.CheckUnchanged();
        job.Outputs.Commit();
        return summary;
    }
}
