using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>What a job's inputs let it expect.</summary>
/// <param name="Rows">Exact where the format states them, and otherwise a guess.</param>
/// <param name="OutputBytes">The least that the output will take.</param>
/// <param name="CompressedText">A guess at the text that each pass has to decompress.</param>
/// <param name="StreamBytes">The most that decompressing any one input holds in memory.</param>
internal readonly record struct JobSize(long Rows, long OutputBytes, long CompressedText, long StreamBytes)
{
    /// <summary>Those of the tables that are scanned beside the inputs.</summary>
    public long OtherRows { get; init; }

    /// <summary>The most rows that one round sorts.</summary>
    public long InRound(JobPlan plan) => Math.Max(Rows * plan.ColumnsInRound, OtherRows);

    public JobSize Plus(JobSize other) =>
        new(
            Rows + other.Rows,
            OutputBytes + other.OutputBytes,
            CompressedText + other.CompressedText,
            Math.Max(StreamBytes, other.StreamBytes)
        );
}

/// <summary>Checks whatever can be known before the long work.</summary>
internal static class Preflight
{
    /// <summary>Opens every input.</summary>
    public static JobSize CheckInputs(JobPlan plan)
    {
        JobOptions options = plan.Options;
        CheckPaths(plan.Inputs, [.. options.AllOutputs], plan.OtherFiles);
        if (options.Output is { } output)
            CheckOutsideInputs(plan.Inputs, output);
        TextOptions.Check(plan);
        foreach (SideTable table in options.SideOutputs.OfType<SideTable>())
            CheckSideTable(plan, table.Path);
        foreach (string name in options.FilesRead.Except(["-"]))
            _ = options.Storage.At(name).Identify() ?? throw options.Storage.At(name).Missing();

        ScanPart[] parts = ShardScan.PartsOf(plan);
        JobSize total = default;
        try
        {
            Flow.From("list", plan.Inputs.Files)
                .Then("open", input => CheckInput(plan, input, parts))
                .Run(
                    "add up",
                    size => total = total.Plus(size),
                    new Workers(plan.Inputs.Files.Count == 1 ? 1 : plan.Budget.Threads)
                );
            return plan.Companion is null ? total : total with { OtherRows = CheckCompanion(plan).Rows };
        }
        finally
        {
            Array.ForEach(parts, part => part.Dispose());
        }
    }

    /// <summary>The largest number where it cannot be told.</summary>
    public static long FreeSpace(string folder) =>
        Directory.Exists(folder)
        && Path.GetFullPath(folder) is var full
        && !PathStyle.Current.IsOnShare(full)
        && new DriveInfo(full) is { TotalSize: > 0 } drive
            ? drive.AvailableFreeSpace
            : long.MaxValue;

    public static void CheckSpace(string folder, long needed, string what)
    {
        if (needed > 0 && FreeSpace(folder) is var free && free < needed)
            throw Fault.Storage(
                $"{what} needs at least {Wording.Size(needed)} of disk space in {folder}, which has {free >> 20}M free."
            );
    }

    /// <summary>No output may be an input, or another output, by any name.</summary>
    public static void CheckPaths(InputSet inputs, string[] outputs, params IEnumerable<string> otherInputs)
    {
        CheckNoneIsRead(outputs, inputs, otherInputs);
        var written = new HashSet<string>(Platform.IsLinux ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (string output in outputs)
        {
            string path = output == "-" ? output : Location.Of(output).Resolved;
            if (!written.Add(path) && path != "/dev/null")
                throw Fault.Usage($"{output} is named for two outputs.");
        }
    }

    public static void CheckNoneIsRead(IEnumerable<string> outputs, InputSet inputs, IEnumerable<string> otherInputs)
    {
        HashSet<FileNode> read = FilesRead(inputs, otherInputs);
        bool IsRead(string output) => Location.Of(output).Node is { } node && read.Contains(node);
        if (outputs.FirstOrDefault(IsRead) is { } both)
            throw AlsoAnInput(both);
    }

    public static HashSet<FileNode> FilesRead(InputSet inputs, IEnumerable<string> otherInputs) =>
        [
            .. inputs.All.Select(input => input.File.Identity.Node),
            .. otherInputs.Where(name => name != "-").Select(name => Location.Of(name).Node).OfType<FileNode>(),
        ];

    public static void CheckOutsideInputs(InputSet inputs, string output)
    {
        if (inputs.FolderThatHolds(output) is { } holder)
            throw Fault.Usage(
                $"The output {output} lies in the input folder {holder}, where the next run would read it. "
                    + "Write elsewhere."
            );
    }

    private static JobSize CheckCompanion(JobPlan plan)
    {
        InputSet others = plan.Companion!.Inputs;
        HashSet<FileNode> inputs = FilesRead(plan.Inputs, []);
        if (others.Files.FirstOrDefault(other => inputs.Contains(other.File.Identity.Node)) is { } both)
            throw Fault.Usage($"{both.File.Name} is among the inputs, so it cannot also be compared with them.");
        IEnumerable<string> tables = plan.Options.SideOutputs.OfType<SideTable>().Select(table => table.Path);
        foreach (string output in tables.Append(plan.Options.Output).OfType<string>())
            CheckOutsideInputs(others, output);
        return plan.Options.Features.Companion!.Blame(() => CheckInputs(plan.Companion));
    }

    private static void CheckSideTable(JobPlan plan, string path)
    {
        OutputFormat.CheckOrigin(path, input: null);

        // -o may replace a file on standard input, as it keeps every row. A side table would lose them.
        if (
            plan.Options.Inputs.Concat(plan.Options.OtherInputs).Contains("-")
            && Posix.Identify("/dev/stdin") is { IsRegular: true } redirected
            && Posix.Identify(path)?.Node == redirected.Node
        )
            throw AlsoAnInput(path);
        if (plan.Inputs.FolderThatHolds(path) is { } holder && TableNames.AreOfTable([Path.GetFileName(path)]))
            plan.Warnings.Add(
                Concern.OutputAmongInputs,
                $"{path} lies in the input folder {holder}. Move it, or the next run will count its rows as tests."
            );
    }

    private static Fault AlsoAnInput(string output) =>
        Fault.Usage($"The output {output} is also an input. Write to another name.");

    private static JobSize CheckInput(JobPlan plan, Input input, ScanPart[] parts)
    {
        JobOptions options = plan.Options;
        Table table = plan.Open(input);
        _ = new InputScan(plan, input, table, parts);
        TableCopy? copy = options.Output is null ? null : plan.CopyOf(table);
        if (options.Output is { } output)
            OutputFormat.CheckOrigin(output, table, options.OutputFormat);
        foreach (IPlans part in options.Features.At<IPlans>())
            part.CheckInput(plan, input, table);
        foreach (NewColumn column in copy is null ? [] : plan.ColumnsOfCopy)
            copy!.CheckAdded(column.Column, plan.PColumns[column.PColumn].Name);
        foreach (NewColumn column in copy is not null || plan.Demand.Needs(Need.AllColumns) ? plan.NewColumns : [])
            TableCopy.CheckNameIsFree(table, column.Name);
        copy?.Check();
        if (table != plan.FirstTable)
        {
            CheckSameMatches(plan, table);
            CheckSameScale(plan, table);
        }
        return new JobSize(
            table.ExpectedRows,
            copy?.Appender?.LeastBytes ?? 0,
            table.CompressedText,
            table.StreamBytes
        );
    }

    /// <summary>
    /// The first input decides the p columns, so one that a pattern matches only later would be lost.
    /// </summary>
    private static void CheckSameMatches(JobPlan plan, Table table)
    {
        int?[] adjusted = [.. plan.PColumns.Select(column => table.Find(column.Name))];
        if (
            new Detector(plan.Roles.For(table), plan.Options.PColumns, _ => { })
                .Matched()
                .FirstOrDefault(name => !adjusted.Contains(table.Find(name))) is
            { } extra
        )
            throw table.File.Bad(
                $"column {Wording.Quote(extra)}",
                $"the pattern of {Setting.PColumn} matches it, but the first input has no such column. Name the "
                    + "columns that all inputs have."
            );
    }

    /// <summary>Where the values decided the scale, they might decide otherwise in another file.</summary>
    private static void CheckSameScale(JobPlan plan, Table table)
    {
        foreach (PColumn column in plan.PColumns.Where(column => column.Basis == ScaleBasis.Values))
        {
            var roles = new Roles(table, plan.Options.PColumns with { Names = [column.Name] });
            int index = column.IndexesIn(table)[0];
            using var sample = new TableSample(table, index);
            if (sample.Values(index) is not [] && roles.ChoosePColumns(_ => { })[0].Scale != column.Scale)
                throw table.File.Bad(
                    $"column {Wording.Quote(column.Name)}",
                    $"its values do not suggest the scale {column.ScaleName}, as those of the first input do. "
                        + "If all inputs have one scale, give it with --scale."
                );
        }
    }
}
