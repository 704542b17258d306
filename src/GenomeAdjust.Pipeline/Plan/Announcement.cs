using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>The first lines of a job's log: what it reads, how it adjusts, and with what.</summary>
internal static class Announcement
{
    public static void Log(JobPlan plan)
    {
        plan.Log.LogInformation(
            "Reading {Input:l}: {Format:l}",
            plan.InputName,
            plan.FirstTable.Description + (plan.Inputs.Files.Count > 1 ? " (the first)" : "")
        );
        foreach (PColumn column in plan.PColumns)
            plan.Log.LogInformation(
                "Taking p from {Column:l} on the scale {Scale:l}: {Reason:l}",
                Wording.Quote(column.Name),
                column.ScaleName,
                column.Reason
            );
        if (plan.PColumns[0].OtherTests is [_, ..] others)
            plan.Log.LogInformation("Other tests in the file, not adjusted: {Columns:l}", OtherTest.List(others));
        plan.Log.LogInformation(
            "Adjusting by {Methods:l}; {Family:l}",
            string.Join(
                ", ",
                plan.Options.Methods.Select(chosen => chosen.Method).DefaultIfEmpty(plan.Study?.MethodOfRawP)
            ),
            plan.FamilyDescription
        );
        (Limit threads, Limit memory) = plan.Resources;
        plan.Log.LogInformation(
            "Using {Threads:l} (from {ThreadSource:l}) and at most {Memory:l} of memory (from {MemorySource:l})",
            Wording.Count(plan.Budget.Threads, "thread"),
            plan.Budget.Threads < threads.Value ? "the memory limit" : threads.Source,
            Wording.Size(memory.Value),
            memory.Source
        );
    }
}
