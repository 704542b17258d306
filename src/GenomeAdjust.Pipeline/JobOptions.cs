using System.Text.Json.Nodes;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Pipeline;

/// <summary>A method, with its name as it was typed, in the form that ends a column's name.</summary>
internal sealed record ChosenMethod(Method Method, string Suffix);

/// <summary>Rows are tests where the column has one of the values; <c>*</c> stands for any.</summary>
internal sealed record RowFilter(string Column, string[] Values);

/// <summary>What the user asked for. The names follow the options of <c>adjust</c>.</summary>
internal sealed record JobOptions(IReadOnlyList<string> Inputs, string Output, IReadOnlyList<ChosenMethod> Methods)
{
    public PColumnRequest PColumns { get; init; } = PColumnRequest.None;
    public PValueScale? OutputScale { get; init; }
    public string? OutputFormat { get; init; }
    public string? Prefix { get; init; }
    public double Alpha { get; init; } = 0.05;
    public bool Reject { get; init; }
    public IReadOnlyList<string> By { get; init; } = [];
    public bool PerFile { get; init; }
    public ChosenMethod? Across { get; init; }
    public long? Groups { get; init; }
    public long? Tests { get; init; }
    public string? TestsColumn { get; init; }
    public IReadOnlyList<RowFilter> Where { get; init; } = [];
    public bool InvalidIsMissing { get; init; }
    public ReadSettings Reading { get; init; } = new(new SoughtColumns());
    public string? ChromosomeColumn { get; init; }
    public string? PositionColumn { get; init; }
    public string? Weights { get; init; }
    public double? Pi0 { get; init; }
    public bool GenomicControl { get; init; }
    public double? Lambda { get; init; }
    public string? Permutations { get; init; }
    public string? Sets { get; init; }
    public int? Threads { get; init; }
    public long? Memory { get; init; }
    public string TempFolder { get; init; } = Path.GetTempPath();
    public string? Summary { get; init; }
    public string? GroupSummary { get; init; }
    public string? SetSummary { get; init; }
    public string? Hits { get; init; }
    public string? Report { get; init; }
    public string? MultiQc { get; init; }

    /// <summary>The options under their names in a job file, for the summary.</summary>
    public JsonObject AsGiven { get; init; } = [];

    public bool IsGrouped => By.Count > 0 || PerFile;

    public bool StatesSizes => Tests is not null || TestsColumn is not null;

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
                    .. new[] { PColumns.Exponent, TestsColumn, Weights, Sets }.OfType<string>(),
                ],
            },
        };

    public IEnumerable<string> SideOutputs =>
        new[] { GroupSummary, SetSummary, Hits, Report, MultiQc, Summary }.OfType<string>();

    /// <summary>Whether anything reads the p-values again after they are sorted.</summary>
    public bool RereadsKeys =>
        GenomicControl || Sets is not null || Across is not null || Hits is not null || Report is not null;
}
