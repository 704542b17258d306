using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>
/// Something that a job does beside adjusting: a covariate, a further round, a check, a side output. This says what it
/// reads, writes and needs, all of which is known from the options alone.
/// </summary>
/// <param name="Parts">What acts for it.</param>
internal sealed record Feature(params IMoment[] Parts)
{
    /// <summary>The columns of the inputs that its options name.</summary>
    public string[] ColumnsRead { get; init; } = [];

    /// <summary>Those by which it favours some tests, and which therefore must not follow their results.</summary>
    public NamedColumn[] FavoursBy { get; init; } = [];

    /// <summary>
    /// A column with a number of tests for each family, in the group table or else in the inputs.
    /// <see cref="ScannedRows.CountsOfFamilies"/> gives its values.
    /// </summary>
    public NamedColumn? CountColumn { get; init; }

    /// <summary>The ways in which it labels the rows, beside their groups.</summary>
    public Labelling[] Labellings { get; init; } = [];

    public string[] FilesRead { get; init; } = [];

    /// <summary>The columns that it adds to each input as that is read.</summary>
    public Derivation[] Derivations { get; init; } = [];

    /// <summary>Tables that are scanned as the inputs are, and are no tests.</summary>
    public Companion? Companion { get; init; }

    /// <summary>Whether it makes columns or chooses rows, and so acts on a <see cref="Companion"/> too.</summary>
    public bool ShapesRows { get; init; }

    public SideOutput[] Outputs { get; init; } = [];

    public Need Needs { get; init; }

    /// <summary>The memory that its stages take on each thread, beyond what <see cref="Needs"/> implies.</summary>
    public long BytesPerThread { get; init; }

    /// <summary>The memory that it holds for each family of each p column.</summary>
    public long BytesPerFamily { get; init; }

    /// <summary>Those premises of its kind that it can do without in this job.</summary>
    public Premise Waives { get; init; }
}

/// <summary>A column of text that is made from another.</summary>
internal sealed record Derivation(string Name, NamedColumn Source, DerivedTable.Derive Derive);

/// <summary>A feature's options, what it means for the tests, and how it is made.</summary>
/// <param name="Options">They become options of <c>adjust</c> and <c>submit</c>, and keys of a job file.</param>
/// <param name="Read">Is given the job's own options too. Returns null for a job without the feature.</param>
internal sealed record FeatureKind(Option[] Options, Func<Arguments, JobOptions, Feature?> Read)
{
    public Trait Does { get; init; }

    public Premise Assumes { get; init; }

    /// <summary>The methods of a job that has the first of the options and no <c>--method</c>.</summary>
    public string[]? DefaultMethods { get; init; }

    /// <summary>Why it cannot go with a method, or null where it can.</summary>
    public Func<Method, string?> MethodFault { get; init; } = _ => null;

    public Claim Claim => new(Options is [var first, ..] ? first.Name : "", Does, Assumes);

    /// <summary>For checks that every job has.</summary>
    public static FeatureKind Always(params IMoment[] parts) => new([], (_, _) => new Feature(parts));

    /// <summary>For a feature that has one option with a value.</summary>
    public static FeatureKind Of(Option option, Func<string, JobOptions, Feature> create) =>
        new([option], (given, options) => given.Text(option) is { } text ? create(text, options) : null);
}
