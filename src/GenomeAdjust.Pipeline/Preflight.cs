using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Report.Gathering;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Workbooks;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline;

/// <summary>Checks whatever can be known before the long work.</summary>
internal static class Preflight
{
    /// <summary>
    /// Opens every input. Returns how many rows to expect, and how many bytes the output will take at least.
    /// </summary>
    public static (long Rows, long OutputBytes) CheckInputs(JobPlan plan)
    {
        CheckPaths(plan.Inputs, [plan.Options.Output, .. plan.Options.SideOutputs], plan.Options.Permutations);
        foreach (string? table in new[] { plan.Options.GroupSummary, plan.Options.SetSummary, plan.Options.Hits })
            CheckComposedName(table ?? "");
        if (
            plan.Options.Permutations is { } permutations
            && permutations != "-"
            && Posix.Identify(permutations) is null
        )
            throw InputFile.Missing(permutations);
        bool namesVcf = OutputFormat.NamesVcf(
            plan.Options.OutputFormat is { } extension ? $"output.{extension}" : plan.Options.Output
        );
        long rows = 0;
        long outputBytes = 0;
        OrderedWork.Run(
            new(plan.Budget.Threads),
            plan.Inputs.Files.Select(input =>
                (Step)(
                    () =>
                    {
                        Table table = plan.Open(input);
                        _ = new ScanColumns(plan, input, table);
                        if (namesVcf && table is not VcfTable)
                            throw NoVcf(plan.Options.Output);
                        if (plan.Options is not { ChromosomeColumn: null, PositionColumn: null })
                            _ = PlaceColumns.Find(plan.Options, input, table);
                        TableCopy.Check(
                            table,
                            plan.Format,
                            plan.NewColumns.Select(column => (plan.PColumns[column.PColumn].Name, column.Name))
                        );
                        if (table != plan.FirstTable)
                            CheckSameScale(plan, table);
                        bool atLeastAsLarge =
                            TableCopy.KeepsParquet(table, plan.Format)
                            || (
                                table is TextTable and not WorkbookTable
                                && plan.Format is { Layout: TableLayout.AsInput, Compression: Compression.None }
                            );
                        return () =>
                            (rows, outputBytes) = (
                                rows + table.ExpectedRows,
                                outputBytes + (atLeastAsLarge ? input.File.Length : 0)
                            );
                    }
                )
            )
        );
        return (rows, outputBytes);
    }

    public static void Announce(JobPlan plan)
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
            string.Join(", ", plan.Options.Methods.Select(chosen => chosen.Method)),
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

    public static void CheckSpace(string folder, long needed, string what)
    {
        long free =
            needed > 0 && Directory.Exists(folder) && new DriveInfo(folder) is { TotalSize: > 0 } drive
                ? drive.AvailableFreeSpace
                : long.MaxValue;
        if (free < needed)
            throw JobException.Storage(
                $"{what} needs at least {Wording.Size(needed)} of disk space in {folder}, which has {free >> 20}M free."
            );
    }

    /// <summary>No output may be an input, or another output, by any name.</summary>
    public static void CheckPaths(InputSet inputs, string[] outputs, string? otherInput = null)
    {
        HashSet<(long, long)> read = [.. inputs.Files.Concat(inputs.Blank).Select(input => input.File.Identity.Node)];
        if (otherInput is not null && Posix.Identify(otherInput) is { } other)
            read.Add(other.Node);
        var written = new HashSet<string>();
        foreach (string output in outputs)
        {
            string path = output == "-" ? output : Posix.Resolve(output);
            if (Posix.Identify(output == "-" ? "/dev/stdout" : output) is { } existing && read.Contains(existing.Node))
                throw JobException.Usage($"The output {output} is also an input. Write to another name.");
            if (!written.Add(path) && path != "/dev/null")
                throw JobException.Usage($"{output} is named for two outputs.");
        }
        if (outputs[0] == "-")
            return;
        string main = Posix.Resolve(outputs[0]);
        if (inputs.Folders.FirstOrDefault(folder => InputSet.IsWithin(main, Posix.Resolve(folder))) is { } holder)
            throw JobException.Usage(
                $"The output {outputs[0]} lies in the input folder {holder}, where the next run would read it. "
                    + "Write elsewhere."
            );
    }

    /// <summary>Refuses a name that a table which the program composes cannot live up to.</summary>
    public static void CheckComposedName(string name)
    {
        OutputFormat.Of(name);
        if (OutputFormat.NamesVcf(name))
            throw NoVcf(name);
    }

    private static JobException NoVcf(string name) =>
        JobException.Usage(
            $"{name}: a VCF file can be written only as the main output of a VCF input. Use .parquet, .csv or .tsv."
        );

    /// <summary>Where the values decided the scale, they might decide otherwise in another file.</summary>
    private static void CheckSameScale(JobPlan plan, Table table)
    {
        foreach (PColumn column in plan.PColumns.Where(column => column.Basis == ScaleBasis.Values))
        {
            var detector = new Detector(table, plan.Options.PColumns with { Names = [column.Name] }, _ => { });
            int index = column.IndexesIn(table)[0];
            using var sample = new TableSample(table, index);
            if (sample.Values(index) is not [] && detector.Choose()[0].Scale != column.Scale)
                throw table.File.Bad(
                    $"column {Wording.Quote(column.Name)}",
                    $"its values do not suggest the scale {column.ScaleName}, as those of the first input do. "
                        + "If all inputs have one scale, give it with --scale."
                );
        }
    }
}
