using System.Text.Json.Nodes;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Writing;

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

    /// <summary>Whether that column is the group table's.</summary>
    public bool SizesAreListed { get; init; }

    /// <summary>The column of the inputs that holds each family's number of independent tests.</summary>
    public NamedColumn? EffectiveColumn { get; init; }

    /// <summary>
    /// Whether rows are decided by their raw p-values, against thresholds that are known before the scan.
    /// </summary>
    public bool DecidesOnRawP { get; init; }

    public IReadOnlyList<RowFilter> Where { get; init; } = [];
    public bool InvalidIsMissing { get; init; }
    public ReadSettings Reading { get; init; } = new(new SoughtColumns());
    public Pi0Rule Pi0 { get; init; }
    public Strictness Strictness { get; init; } = Strictness.None;

    /// <summary>The inputs of the other jobs of a run, which this one must not remove.</summary>
    public IReadOnlyList<string> ReadByOthers { get; init; } = [];

    public int? Threads { get; init; }
    public long? Memory { get; init; }

    /// <summary>What the job does beside adjusting, in the order of <see cref="FeatureList"/>.</summary>
    public IReadOnlyList<Feature> Features { get; init; } = [];

    /// <summary>The options under their names in a job file.</summary>
    public JsonObject AsGiven { get; init; } = [];

    public Storage Storage => Reading.Storage;

    public string TempFolder => Storage.TempFolder;

    public bool IsGrouped => By.Count > 0 || PerFile;

    public bool StatesSizes => Tests is not null || TestsColumn is not null;

    /// <summary>
    /// False where no result depends on how many rows there are, so that filtering them does no harm.
    /// </summary>
    public bool CountsItsTests => Methods.Count > 0 && Find<EffectiveTestsFeature>() is null;

    /// <summary>The column of the inputs that states a number for each family, if there is one.</summary>
    public NamedColumn? FamilyColumn => (SizesAreListed ? null : TestsColumn) ?? EffectiveColumn;

    /// <summary>The methods whose results decide rows, by their indexes; or just null, for the raw p-values.</summary>
    public IEnumerable<int?> Deciding => DecidesOnRawP ? [null] : Methods.Select((_, method) => (int?)method);

    /// <summary>Whether anything is asked of the families that takes a round through the engine.</summary>
    public bool HasRound => Methods.Count > 0 || Needs(Need.FamilyOutcomes);

    /// <summary>Whether the scan finds all that the job writes, so that it stores nothing for each row.</summary>
    public bool EndsWithScan => !HasRound && Output is null && !Needs(Need.Rows);

    /// <summary>The methods within families, and those that features apply.</summary>
    public IEnumerable<Method> AllMethods =>
        Methods.Select(chosen => chosen.Method).Concat(Features.SelectMany(feature => feature.Methods));

    /// <summary>The files that are read beside the inputs.</summary>
    public IEnumerable<string> OtherInputs => Features.SelectMany(feature => feature.FilesRead);

    public IEnumerable<SideOutput> SideOutputs => Features.SelectMany(feature => feature.Outputs);

    /// <summary>The main output, and then the others.</summary>
    public IEnumerable<string> AllOutputs => SideOutputs.Select(side => side.Path).Prepend(Output).OfType<string>();

    /// <summary>The output that the job is known by: the main one, or else the first of the others.</summary>
    public string? FirstOutput => AllOutputs.FirstOrDefault();

    /// <summary>A name whose ending tells the format of the main output.</summary>
    public string FormatName => Tables.Writing.OutputFormat.TellingName(Output ?? "", OutputFormat);

    /// <summary>How the inputs are to be read, with the columns that the options name.</summary>
    public ReadSettings ReadSettings =>
        Reading with
        {
            Sought = new SoughtColumns
            {
                P = PColumns,
                Others =
                [
                    .. By,
                    .. Where.Select(filter => filter.Column),
                    .. new[] { PColumns.Exponent, FamilyColumn?.Name }.OfType<string>(),
                    .. Features.SelectMany(feature => feature.ColumnsRead),
                ],
            },
        };

    /// <summary>
    /// Whether the user has dealt with the values of a column, by choosing among them or by grouping.
    /// </summary>
    public bool Separates(string column) =>
        By.Concat(Where.OfType<ValueFilter>().Select(filter => filter.Column))
            .Any(name => Table.SameName(name, column));

    /// <summary>The feature of a type, where the job has it.</summary>
    public T? Find<T>()
        where T : Feature => Features.OfType<T>().FirstOrDefault();

    public JobOptions Replacing(Feature old, Feature settled) =>
        this with
        {
            Features = [.. Features.Select(feature => ReferenceEquals(feature, old) ? settled : feature)],
        };

    public OutputFormat FormatOf(string name) => Tables.Writing.OutputFormat.Of(name) with { Level = CompressionLevel };

    public bool Needs(Need need) => Features.Any(feature => feature.Needs.HasFlag(need));

    /// <summary>The name for a table that a feature implies and the user has not named.</summary>
    public string BesideOutput(string kind, Option option) =>
        Output is null or "-"
            ? throw Fault.Usage(
                $"{(Output is null ? "Without -o" : "With -o -")}, give {option} a file for the table of {kind}."
            )
            : $"{Format.Stem(Path.TrimEndingDirectorySeparator(Output))}.{kind}{Format.ForPeople.Extension}";
}
