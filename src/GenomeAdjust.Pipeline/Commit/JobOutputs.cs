using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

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
        sides = plan
            .Options.SideOutputs.Select(side => side.Path)
            .Distinct()
            .ToDictionary(name => name, name => plan.Options.Storage.At(name).Stage());
        if (plan.Options.Output is not { } output)
            return;
        if (!plan.WritesFolder)
        {
            file = Main.Stage();
            if (output == "-" && !Console.IsOutputRedirected && plan.CopyOf(plan.FirstTable).IsBinary)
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
        folder = Main.StageFolder(names);
    }

    public bool IsSingleFile => file is not null && !Main.IsStream;

    private Location Main => plan.Options.Storage.At(plan.Options.Output!);

    /// <summary>Where the main output is staged on a disk. Null for a pipe or a distant one.</summary>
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
            Preflight.CheckNoneIsRead(names.Select(table => Main.Below(table).Name), plan.Inputs, plan.OtherFiles);
        foreach (StagedOutput side in sides.Values)
        {
            if (
                folder?.Temporary is not null
                && Path.GetDirectoryName(side.Temporary) is { } place
                && PathStyle.Current.LiesIn(place, Main.Resolved)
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

    /// <summary>The same for an input whose result several tasks write.</summary>
    public SharedFile Shared(Input input) =>
        new(StagedPath(input), folder is null ? Main.Name : Main.Below(NameOf(input)).Name);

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
        HashSet<FileNode> read = Preflight.FilesRead(plan.Inputs, [.. plan.OtherFiles, .. plan.Options.ReadByOthers]);
        if (Posix.Identify("/dev/stdin") is { IsRegular: true } redirected)
            read.Add(redirected.Node);
        turnover = Turnover.Of(folder, names, [.. sides.Keys.Select(WithinFolder)], isStale: table =>
            plan.Inputs.IsDataset && !(Main.Below(table).Node is { } node && read.Contains(node))
        );
        if (!plan.Inputs.IsDataset && plan.Options.Inputs is [not "-" and var input])
            turnover = turnover.ForSingle(folder, names[0], WithinFolder(input));
        foreach (Warning warning in TurnoverWarnings.Of(turnover, Main.Name))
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

    private string WithinFolder(string output) => Path.GetRelativePath(Main.Resolved, Location.Of(output).Resolved);

    private string NameOf(Input input) =>
        plan.FormatOf(input) is var format && plan.Format.IsUnstated && format.Keeps(input.RelativePath)
            ? input.RelativePath
            : format.Rename(input.RelativePath);
}
