using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>Everything that a job writes. Nothing takes its place until all of it is complete.</summary>
internal sealed class JobOutputs : IDisposable
{
    private readonly JobPlan plan;
    private readonly StagedOutput? file;
    private readonly IStagedFolder? folder;
    private readonly Dictionary<string, StagedOutput> sides;

    /// <summary>The paths within the folder of the inputs' tables.</summary>
    private readonly string[] names = [];
    private Turnover turnover = Turnover.None;

    public JobOutputs(JobPlan plan)
    {
        this.plan = plan;
        RemoteAccess access = plan.Options.Reading.Access;
        sides = plan
            .Options.SideOutputs.Select(side => side.Path)
            .Distinct()
            .ToDictionary(name => name, name => StagedOutput.For(name, access));
        if (plan.Options.Output is not { } output)
            return;
        if (!plan.WritesFolder)
        {
            file = StagedOutput.For(output, access);
            if (output == "-" && !Console.IsOutputRedirected && TableCopy.IsBinary(plan.FirstTable, plan.Format))
                throw Fault.Usage(
                    "Binary output is not written to a terminal. Redirect it, or give --output-format tsv."
                );
            return;
        }
        if (output == "-")
            throw Fault.Usage("Several inputs are written to a folder, not to standard output.");
        names = [.. plan.Inputs.Files.Select(NameOf)];
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw Fault.Usage($"Two inputs would both be written to {Path.Join(output, twice)}.");
        if (sides.Keys.FirstOrDefault(side => names.Contains(WithinFolder(side))) is { } taken)
            throw Fault.Usage($"{taken} is named for two outputs.");
        folder = RemoteName.Is(output)
            ? new StagedPrefix(BucketPath.Parse(output), names, access)
            : new StagedFolder(output, names);
    }

    public bool IsSingleFile => file is not (null or StagedFile { IsStream: true });

    /// <summary>Where the main output is staged on a disk. Null for a pipe or a bucket.</summary>
    private string? Temporary => file?.Temporary ?? folder?.Temporary;

    public StagedOutput this[string sideOutput] => sides[sideOutput];

    /// <summary>Finds out, before the long work, whether all can be written.</summary>
    public void Claim()
    {
        Lock();
        folder?.Clear();
    }

    /// <summary>
    /// Claims the outputs with the results that other tasks have staged. Those stay if this process fails.
    /// </summary>
    public void Adopt()
    {
        lock (Staging.Gate)
        {
            Lock();
            if (Temporary is { } staged)
                Staging.Forget(staged);
        }
    }

    private void Lock()
    {
        file?.Claim();
        folder?.Claim();
        if (folder is not null)
            Preflight.CheckNoneIsRead(names.Select(InFolder), plan.Inputs, plan.Options.OtherInputs);
        foreach (StagedOutput side in sides.Values)
        {
            if (
                folder?.Temporary is not null
                && Path.GetDirectoryName(side.Temporary) is { } place
                && InputSet.IsWithin(place, Posix.Resolve(plan.Options.Output!))
            )
                StorageFaults.Guard(place, () => Directory.CreateDirectory(place));
            side.Claim();
        }
    }

    public void CheckSpace(long expectedBytes)
    {
        if (Path.GetDirectoryName(Temporary) is not { } place)
            return;
        if (!Directory.Exists(place))
            throw StorageFaults.CannotWrite(plan.Options.Output!, new DirectoryNotFoundException());
        Preflight.CheckSpace(place, expectedBytes, "The output");
    }

    public Sink Open(Input input) => file?.Open() ?? folder!.Open(NameOf(input));

    /// <summary>Where an input's result waits for <see cref="Commit"/>.</summary>
    public string StagedPath(Input input) => folder is null ? Temporary! : Path.Join(Temporary, NameOf(input));

    /// <summary>
    /// Decides what becomes of the folder's earlier tables, in time for the summary to say so. A job on a single file
    /// is one of a loop, and leaves them all.
    /// </summary>
    public void PlanTurnover()
    {
        if (folder is null)
            return;
        HashSet<FileNode> read = Preflight.FilesRead(
            plan.Inputs,
            [.. plan.Options.OtherInputs, .. plan.Options.ReadByOthers]
        );
        if (Posix.Identify("/dev/stdin") is { IsRegular: true } redirected)
            read.Add(redirected.Node);
        turnover = Turnover.Of(folder, names, [.. sides.Keys.Select(WithinFolder)], isStale: table =>
            plan.Inputs.IsDataset && !(Preflight.NodeOf(InFolder(table)) is { } node && read.Contains(node))
        );
        if (!plan.Inputs.IsDataset && plan.Options.Inputs is [not "-" and var input])
            turnover = turnover.ForSingle(folder, names[0], WithinFolder(input));
        foreach (Warning warning in turnover.Warnings(plan.Options.Output!))
            plan.Warnings.Add(warning);
    }

    /// <summary>The main output comes last, so that whoever sees it new finds the others new too.</summary>
    public void Commit(CancellationToken cancellation)
    {
        lock (Staging.Gate)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (StagedOutput side in sides.Values)
                side.Commit();
            file?.Commit();
            folder?.Commit(turnover);
        }
    }

    public void Dispose()
    {
        foreach (StagedOutput side in sides.Values)
            side.Dispose();
        file?.Dispose();
        folder?.Dispose();
    }

    private string InFolder(string table) =>
        RemoteName.Is(plan.Options.Output!)
            ? BucketPath.Parse(plan.Options.Output!).Below(table).ToString()
            : Path.Join(plan.Options.Output, table);

    private string WithinFolder(string output) =>
        Path.GetRelativePath(RemoteName.Resolve(plan.Options.Output!), RemoteName.Resolve(output));

    private string NameOf(Input input) =>
        plan.FormatOf(input) is var format && plan.Format.IsUnstated && format.Layout == TableLayout.AsInput
            ? input.RelativePath
            : format.Rename(input.RelativePath);
}
