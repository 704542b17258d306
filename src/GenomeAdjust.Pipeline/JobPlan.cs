using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Files;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline;

/// <summary>
/// All that is decided before the long work: the files, the p columns, the new columns' names, the resources.
/// </summary>
internal sealed class JobPlan : IDisposable
{
    /// <summary>The report's buffers are those of about so many more columns.</summary>
    private const int ReportAsColumns = 12;

    private readonly (InputFile File, Table Table) first;

    public JobPlan(JobOptions options, ILogger log)
    {
        Options = JobRules.Apply(options);
        (Log, Warnings, Resources) = (log, new Warnings(log), Resources.Find(options.Threads, options.Memory));
        Format = OutputFormat.Of(
            options.OutputFormat is { } extension
                ? $"output.{extension}"
                : Path.TrimEndingDirectorySeparator(options.Output)
        );

        // This guards the opening of the first input. What the job needs is known once that is open.
        Budget = new MemoryBudget(Resources, options.Methods.Count, hasGroups: false, readsAllColumns: false);
        Inputs = InputSet.Find(options.Inputs, options.TempFolder);
        Inputs.Warnings.ForEach(Warnings.Add);
        first = (Inputs.Files[0].File, Table.Open(Inputs.Files[0].File, ReadSettings));
        PColumns = new Detector(FirstTable, options.PColumns, Warnings.Add).Choose();
        if (UntestedRows.Filter(FirstTable, Options) is { } implied)
        {
            Options = Options with { Where = [.. Options.Where, implied] };
            Warnings.Add(UntestedRows.Explanation);
        }
        OwnAdjusted = OwnAdjustment.ColumnsFor(PColumns, FirstTable);
        NewColumns =
        [
            .. PColumns.SelectMany((column, index) => NewColumn.For(Options, column, index, PColumns.Length)),
        ];
        if (
            NewColumns
                .GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            throw JobException.Usage($"Two new columns would be named {Wording.Quote(twice.Key)}.");

        bool converts =
            FirstTable is Tables.Parquet.ParquetTable
                ? !TableCopy.KeepsParquet(FirstTable, Format)
                : Format.Layout == TableLayout.Parquet;
        Budget = new MemoryBudget(
            Resources,
            NewColumns.Length + (options.Report is null ? 0 : ReportAsColumns),
            options.IsGrouped || options.Sets is not null,
            converts || options.Hits is not null
        );
        Budget.Check();
    }

    public JobOptions Options { get; }
    public ILogger Log { get; }
    public Warnings Warnings { get; }
    public Resources Resources { get; }
    public MemoryBudget Budget { get; }
    public OutputFormat Format { get; }
    public InputSet Inputs { get; }
    public PColumn[] PColumns { get; }
    public NewColumn[] NewColumns { get; }

    /// <summary>For each p column, the name of the file's own adjusted values, if it has them.</summary>
    public string?[] OwnAdjusted { get; }

    public Table FirstTable => first.Table;

    public bool WritesFolder =>
        Inputs.IsDataset || Path.EndsInDirectorySeparator(Options.Output) || Directory.Exists(Options.Output);

    /// <summary>Whether text will become Parquet.</summary>
    public bool NeedsTypes =>
        Format.Layout == TableLayout.Parquet
        || (Options.Hits is { } hits && OutputFormat.Of(hits).Layout == TableLayout.Parquet);

    /// <summary>With <c>--tests-column</c>, even a single family has a label to carry its size.</summary>
    public bool HasGroupLabels => Options.IsGrouped || Options.TestsColumn is not null;

    public string InputName => Inputs.Files is [var only] ? only.File.Name : $"the {Inputs.Files.Count:N0} inputs";

    public string FamilyDescription =>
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
        Options.ReadSettings with
        {
            Warn = Warnings.Add,
            Reserve = (bytes, what) => Budget.Reserve(bytes, what),
        };

    public Table Open(Input input) => input.File == first.File ? first.Table : Table.Open(input.File, ReadSettings);

    public void Dispose() => Inputs.Dispose();
}
