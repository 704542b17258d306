using System.Text.Json;
using System.Text.Json.Serialization;
using GenomeAdjust.Memory;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Text;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>What the scan counted in one p column.</summary>
internal record struct ColumnTally(
    long Tested,
    long Zeros,
    long RoundedToOne,
    long Invalid,
    double Largest,
    double Smallest
)
{
    /// <summary>The p-values below 0.1, counted only where they were read from positive logarithms.</summary>
    public long BelowATenth { get; init; }

    public static ColumnTally None => new(0, 0, 0, 0, Key.Zero, 1);

    public readonly ColumnTally Plus(ColumnTally other) =>
        new(
            Tested + other.Tested,
            Zeros + other.Zeros,
            RoundedToOne + other.RoundedToOne,
            Invalid + other.Invalid,
            Math.Max(Largest, other.Largest),
            Math.Min(Smallest, other.Smallest)
        )
        {
            BelowATenth = BelowATenth + other.BelowATenth,
        };
}

/// <summary>What the scan found beside the p-values, in a batch, a shard or the job.</summary>
internal sealed class Tally
{
    private const int MostModels = 30;

    public List<long> InputRows { get; set; } = [];

    public ColumnTally[] Columns { get; set; } = [];

    /// <summary>The rows that <c>--where</c> left out.</summary>
    public long Excluded { get; set; }

    /// <summary>The rows that repeat the test of the row before.</summary>
    public long Repeated { get; set; }

    /// <summary>The first distinct values of a TEST column.</summary>
    public List<string> Models { get; set; } = [];

    /// <summary>How the first missing p-value was spelled.</summary>
    public string? MissingText { get; set; }

    public Dictionary<string, Fits> Types { get; set; } = [];

    /// <summary>For each p column.</summary>
    public OwnAdjustment[] OwnAdjustments { get; set; } = [];

    public SummaryRows? SummaryRows { get; set; }

    /// <summary>Whether any test has a weight above 0.</summary>
    public bool HasWeight { get; set; }

    [JsonIgnore]
    public long Rows => InputRows.Sum();

    public static Tally Load(BlobStore store, string name) =>
        JsonSerializer.Deserialize(store.Get(name).ToArray<byte>(), TallyJson.Default.Tally)!;

    public void Save(BlobStore store, string name) =>
        store.Put<byte>(name, JsonSerializer.SerializeToUtf8Bytes(this, TallyJson.Default.Tally));

    public void AddModel(string model)
    {
        if (Models.Count < MostModels && !Models.Contains(model))
            Models.Add(model);
    }

    public void Add(Tally other)
    {
        InputRows.AddRange(other.InputRows);
        Columns = Columns.Length == 0 ? other.Columns : [.. Columns.Zip(other.Columns, (a, b) => a.Plus(b))];
        (Excluded, Repeated) = (Excluded + other.Excluded, Repeated + other.Repeated);
        MissingText ??= other.MissingText;
        other.Models.ForEach(AddModel);
        OwnAdjustments = OwnAdjustments is []
            ? other.OwnAdjustments
            : [.. OwnAdjustments.Zip(other.OwnAdjustments, (a, b) => a.Plus(b))];
        SummaryRows = SummaryRows.Sum(SummaryRows, other.SummaryRows);
        HasWeight |= other.HasWeight;
        foreach ((string name, Fits fits) in other.Types)
            Types[name] = Types.GetValueOrDefault(name, Fits.Anything) & fits;
    }
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Tally))]
[JsonSerializable(typeof(Tables.Warning[]))]
internal sealed partial class TallyJson : JsonSerializerContext;
