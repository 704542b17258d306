using System.Text.Json.Nodes;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Writing;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>What the user asked for. The names follow the options of <c>adjust</c>.</summary>
/// <param name="Inputs">Files, folders and globs.</param>
/// <param name="Output">Null where the table is not written again.</param>
/// <param name="Methods">Those within families.</param>
internal sealed record JobOptions(IReadOnlyList<string> Inputs, string? Output, IReadOnlyList<ChosenMethod> Methods)
{
    public PColumnRequest PColumns { get; init; } = PColumnRequest.None;
    public PValueScale? OutputScale { get; init; }
    public string? OutputFormat { get; init; }
    public int? CompressionLevel { get; init; }
    public int? Digits { get; init; }
    public string? Prefix { get; init; }
    public double Alpha { get; init; } = 0.05;
    public IReadOnlyList<string> By { get; init; } = [];
    public bool PerFile { get; init; }
    public long? Tests { get; init; }
    public NamedColumn? TestsColumn { get; init; }

    public GroupOptions Groups { get; init; } = new();

    public IReadOnlyList<RowFilter> Where { get; init; } = [];
    public bool InvalidIsMissing { get; init; }
    public ReadSettings Reading { get; init; } = new(new SoughtColumns());
    public Pi0Rule Pi0 { get; init; }
    public Strictness Strictness { get; init; } = Strictness.None;

    /// <summary>The inputs of the other jobs of a run, which this one must not remove.</summary>
    public IReadOnlyList<string> ReadByOthers { get; init; } = [];

    public int? Threads { get; init; }
    public long? Memory { get; init; }

    /// <summary>What the job does beside adjusting.</summary>
    public FeatureSet Features { get; init; } = new();

    /// <summary>The options under their names in a job file.</summary>
    public JsonObject AsGiven { get; init; } = [];

    public Storage Storage => Reading.Storage;

    public string TempFolder => Storage.TempFolder;

    public bool IsGrouped => By.Count > 0 || PerFile;

    public bool StatesSizes => Tests is not null || TestsColumn is not null;

    /// <summary>
    /// False where no result depends on how many rows there are, so that filtering them does no harm.
    /// </summary>
    public bool CountsItsTests =>
        Methods.Any(chosen => chosen.Method != Method.PermutationFdr) && !Features.Do(Trait.CountsEffectively);

    /// <summary>The methods within families, and the one across them.</summary>
    public IEnumerable<Method> AllMethods =>
        Methods.Append(Groups.Across).OfType<ChosenMethod>().Select(chosen => chosen.Method);

    /// <summary>The single files that features read.</summary>
    public IEnumerable<string> FilesRead => Features.Gather(feature => feature.FilesRead);

    /// <summary>All that is read beside the inputs, as it is named.</summary>
    public IEnumerable<string> OtherInputs => FilesRead.Concat(Features.Companion?.Paths ?? []);

    public IEnumerable<SideOutput> SideOutputs => Features.Gather(feature => feature.Outputs);

    /// <summary>The main output, and then the others.</summary>
    public IEnumerable<string> AllOutputs => SideOutputs.Select(side => side.Path).Prepend(Output).OfType<string>();

    /// <summary>The output that the job is known by: the main one, or else the first of the others.</summary>
    public string? FirstOutput => AllOutputs.FirstOrDefault();

    /// <summary>A name whose ending tells the format of the main output.</summary>
    public string FormatName => Tables.Writing.OutputFormat.TellingName(Output ?? "", OutputFormat);

    /// <summary>How the inputs are to be read, with the columns that the options name.</summary>
    public ReadSettings ReadSettings(NamedColumn? familyColumn = null) =>
        Reading with
        {
            Sought = new SoughtColumns
            {
                P = PColumns,
                Others =
                [
                    .. By,
                    .. Where.Select(filter => filter.Column),
                    .. new[] { PColumns.Exponent, familyColumn?.Name }.OfType<string>(),
                    .. Features.Gather(feature => feature.ColumnsRead),
                ],
            },
        };

    /// <summary>
    /// Whether the user has dealt with the values of a column, by choosing among them or by grouping.
    /// </summary>
    public bool Separates(string column) =>
        By.Concat(Where.OfType<ValueFilter>().Select(filter => filter.Column))
            .Any(name => Table.SameName(name, column));

    public OutputFormat FormatOf(string name) =>
        Storage.At(name).Format is { } own
            ? new OutputFormat { Format = own }
            : Tables.Writing.OutputFormat.Of(name) with
            {
                Level = CompressionLevel,
            };

    /// <summary>The name for a table that a feature implies and the user has not named.</summary>
    public string BesideOutput(string kind, Option option) =>
        Output is null or "-"
            ? throw Fault.Usage(
                $"{(Output is null ? "Without -o" : "With -o -")}, give {option} a file for the table of {kind}."
            )
            : $"{Format.Stem(Path.TrimEndingDirectorySeparator(Output))}.{kind}{Format.ForPeople.Extension}";
}
