using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Writing;
using GenomeAdjust.Traits;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>
/// All that is decided before the long work: the files, the p columns, the new columns' names, the resources.
/// </summary>
internal sealed class JobPlan : IDisposable
{
    /// <summary>With several for each, no thread is idle for long at the end.</summary>
    public const int FilesPerThread = 4;

    private readonly Input first;
    private Dictionary<Input, int>? placesOfPieces;

    /// <param name="options">What the user asked for.</param>
    /// <param name="log">Where warnings go.</param>
    /// <param name="resources">The job's share, where it runs beside others.</param>
    public JobPlan(JobOptions options, ILogger log, Resources? resources = null)
        : this(options, log, resources, job: null, files: null) { }

    /// <summary>The last two are given for the plan of a job's companion.</summary>
    private JobPlan(JobOptions options, ILogger log, Resources? resources, JobPlan? job, InputSet? files)
    {
        Options = options;
        Log = log;
        IsCompanion = job is not null;
        Warnings = job?.Warnings ?? new Warnings(log);
        Resources = resources ?? Resources.Find(options.Threads, options.Memory);
        Format = options.FormatOf(options.FormatName);

        // This guards the opening of the first input. What the job needs is known once that is open.
        Budget = new MemoryBudget(Resources, new MemoryDemand(options.Methods.Count));
        var workers = new Workers(Budget.Threads);
        GroupTable = options.Groups.Table is null ? null : GroupTable.Read(options, ReadSettings, workers, log);
        CountColumns = CountColumns.Of(options, GroupTable);

        Inputs = files ?? InputSet.Find(options.Inputs, options.Storage);
        Inputs.Warnings.ForEach(Warnings.Add);
        first = Inputs.Files[0];
        FirstTable = Derived(Table.Open(first.File, ReadSettings), IsCompanion);
        Roles = new Roles(FirstTable, options.PColumns);
        PColumns = Roles.ChoosePColumns(Warnings.Add);
        if (PColumns.Length > 1)
            JobRules.CheckClaims(options, JobRules.SeveralColumns);
        CountColumns = CountColumns.Given(FirstTable, GroupTable);
        Mirror = MirrorCells.Of(this);

        RowFilter[] where = Conditions();
        RowFilter[] onResults = options.Groups.Across is null ? [] : [.. where.Where(IsOnResults)];
        bool knowsOfEmptyGroups = options.StatesSizes || CountColumns.InInputs is not null || onResults is not [];
        Study = options.Groups.Across is null ? null : new Study(options, GroupTable, knowsOfEmptyGroups, workers);
        FiltersOnResults = DecidesOnRawP ? [] : onResults;
        Options = options with { Where = where, Methods = Study?.Methods ?? options.Methods };

        NewColumns = NewColumn.All(this);
        Demand = new RowDemand(Options, Options.Features.Needs | (Study?.Needs ?? Need.Nothing), PColumns.Length);
        Budget = new MemoryBudget(Resources, MemoryDemand.Of(this));
        Budget.Check();
        options.Storage.MakeRoomFor(Budget.Threads);
        if (Options.Features.Companion is { } companion && InputSet.Find(companion.Paths, options.Storage) is var found)
            Companion = companion.Blame(() =>
                new JobPlan(companion.OptionsBeside(this, found), log, Resources, this, found)
            );
    }

    /// <summary>What was asked for, with the conditions and the method that the tables imply.</summary>
    public JobOptions Options { get; }
    public ILogger Log { get; }
    public Warnings Warnings { get; }
    public Resources Resources { get; }
    public MemoryBudget Budget { get; }
    public OutputFormat Format { get; }
    public InputSet Inputs { get; }

    /// <summary>What the shards share out: the input files, unless a cluster job has cut some into parts.</summary>
    public IReadOnlyList<Input> Pieces
    {
        get => field ?? Inputs.Files;
        private set;
    }

    public PColumn[] PColumns { get; }
    public NewColumn[] NewColumns { get; }

    /// <summary>Those of the main output, which also lacks the columns that are derived from an input's.</summary>
    public NewColumn[] ColumnsOfCopy =>
        field ??= [.. Options.Features.At<IPlans>().SelectMany(part => part.DerivedColumns), .. NewColumns];

    public Table FirstTable { get; }

    /// <summary>The plan for the tables that are scanned beside the inputs, where there are any.</summary>
    public JobPlan? Companion { get; }

    public bool IsCompanion { get; }

    /// <summary>The files that are read beside the inputs, with each that a folder or a glob stands for.</summary>
    public IEnumerable<string> OtherFiles =>
        Options.FilesRead.Concat(Companion?.Inputs.All.Select(input => input.File.Name) ?? []);

    /// <summary>What the columns of the first input are. <see cref="Roles.For"/> gives those of another.</summary>
    public Roles Roles { get; }

    /// <summary>Set where only one half of a symmetric matrix is tested.</summary>
    public SymmetricMatrix? Mirror { get; }

    public GroupTable? GroupTable { get; }

    public CountColumns CountColumns { get; } = new(InInputs: null);

    /// <summary>Null for a job in one level.</summary>
    public Study? Study { get; }

    public bool DecidesOnRawP => Study is { DecidesOnRawP: true };

    /// <summary>The methods whose results decide rows, by their indexes; or just null, for the raw p-values.</summary>
    public IEnumerable<int?> Deciding => DecidesOnRawP ? [null] : Options.Methods.Select((_, method) => (int?)method);

    /// <summary>
    /// Under <c>--across</c>, the conditions on the tests' results. A group that they empty was tested, and counts.
    /// </summary>
    public RowFilter[] FiltersOnResults { get; }

    public bool WritesFolder => Options.Output is { } output && (Inputs.IsDataset || Location.Of(output).NamesFolder);

    public RowDemand Demand { get; }

    /// <summary>Spares a later pass the decompressing. It keeps nothing until a run gives it room.</summary>
    public KeptText KeptText { get; } = new();

    /// <summary>Whether text will be written with types.</summary>
    public bool NeedsTypes => Format.IsTyped || Demand.Needs(Need.ColumnTypes);

    /// <summary>Where a column states its size, even a single family has a label to carry that.</summary>
    public IEnumerable<Labelling> Labellings =>
        [
            .. Options.IsGrouped || CountColumns.InInputs is not null
                ? [Labelling.Groups]
                : Array.Empty<Labelling>(),
            .. Options.Features.Gather(feature => feature.Labellings),
        ];

    public string InputName => Inputs.Files is [var only] ? only.File.Name : $"the {Inputs.Files.Count:N0} inputs";

    /// <summary>Whether several p columns are one family.</summary>
    public bool IsPooled => PColumns.Length > 1 && Options.Features.Do(Trait.PoolsColumns);

    /// <summary>In a pool, the first stands for all.</summary>
    public PColumn[] ColumnsWithOwnFamilies => IsPooled ? PColumns[..1] : PColumns;

    public int ColumnsInRound => IsPooled ? PColumns.Length : 1;

    public string FamilyDescription =>
        FamiliesOfRows + (IsPooled ? $", pooled over {PColumns.Length:N0} p columns" : "");

    private string FamiliesOfRows =>
        (Options.PerFile, string.Join(" and ", Options.By)) switch
        {
            (false, "") => Inputs.Files.Count == 1
                ? "all rows are one family"
                : $"all {Inputs.Files.Count:N0} files are one family",
            (true, "") => "each file is a family",
            (false, var columns) => $"each {columns} is a family",
            (true, var columns) => $"each {columns} in each file is a family",
        };

    public ReadSettings ReadSettings =>
        Options.ReadSettings(CountColumns.InInputs) with
        {
            Warn = Warnings.Add,
            Kept = KeptText,
            Reserve = (bytes, what) => Budget.Reserve(bytes, what),
        };

    /// <summary>Throws where a warning so far ends the job.</summary>
    public void CheckWarnings() => Options.Strictness.Enforce(Warnings.All);

    /// <summary>For a doubt so grave that it is a warning only where the user has accepted it by name.</summary>
    public void RefuseUnlessAccepted(Concern concern, string text)
    {
        if (!Options.Strictness.Accepted.Contains(concern))
            throw Fault.BadData($"{text} If this is a false alarm, give --accept {Warning.NameOf(concern)}.");
        Warnings.Add(concern, text);
    }

    public Table Open(Input input) =>
        (input.File == first.File ? FirstTable : Derived(Table.Open(input.File, ReadSettings), IsCompanion)).Only(
            input.Part
        );

    /// <summary>
    /// A table with the columns that the features derive. Where they are optional, one is left out that the table has
    /// already, or has no source for.
    /// </summary>
    public Table Derived(Table table, bool isOptional)
    {
        foreach ((string name, NamedColumn source, var derive) in Options.Features.Gather(one => one.Derivations))
        {
            if (isOptional && (table.Has(name) || table.Find(source.Name) is null))
                continue;
            if (table.Has(name))
                throw Fault.Usage(
                    $"{source.NamedBy}: {table.File.Name} already has a column {Wording.Quote(name)}. Choose another "
                        + "name."
                );
            table = new DerivedTable(table, name, table.Require(source.Name, source.NamedBy.Name), derive);
        }
        return table;
    }

    /// <summary>
    /// All threads work on one input at a time, unless they cannot. Small text files spend much of their time on their
    /// layout, which one thread finds.
    /// </summary>
    public bool ReadsSideBySide(long streamBytes) =>
        Budget.Threads > 1
        && Budget.HasRoomOnEachThread(streamBytes)
        && (
            FirstTable.IsOneStream
            || (FirstTable.IsReadByLines && Inputs.Files.Count >= FilesPerThread * Budget.Threads)
        );

    public int PlaceAmongPieces(Input piece) =>
        (placesOfPieces ??= Pieces.Index().ToDictionary(one => one.Item, one => one.Index))[piece];

    public PlaceColumns? PlaceOf(Input input, Table table) => Roles.For(table).Place(input.Chromosome(Roles.Stated));

    /// <summary>Sets the <see cref="Pieces"/>, given the cuts of some inputs by their places.</summary>
    public IReadOnlyList<Input> CutInputs(Dictionary<int, Cut[]> cuts) =>
        Pieces = [.. Inputs.Files.SelectMany((input, index) => input.CutAt(cuts.GetValueOrDefault(index, [])))];

    /// <summary>The format in which an input is written again.</summary>
    public OutputFormat FormatOf(Input input) =>
        WritesFolder ? Format.InFolder(input.File, input.RelativePath) : Format;

    public TableCopy CopyOf(Table table) => new(table.Stored, Format);

    public TableCopy CopyOf(Input input) => new(Open(input).Stored, FormatOf(input));

    public void Dispose()
    {
        KeptText.Dispose();
        Inputs.Dispose();
        GroupTable?.Dispose();
        Companion?.Dispose();
    }

    /// <summary>Those of <c>--where</c>, and any that the table itself implies.</summary>
    private RowFilter[] Conditions()
    {
        RowFilter[] stated = RowFilter.Settled(Options.Where, FirstTable);
        if (CuffdiffStatus.Filter(FirstTable, stated) is not { } implied)
            return stated;
        Warnings.Add(CuffdiffStatus.Explanation);
        return [.. stated, implied];
    }

    private bool IsOnResults(RowFilter filter) =>
        filter is Comparison { ExcludesOneValue: false }
        && PColumns.Any(column => Roles.IsOutcome(column, filter.Column));
}
