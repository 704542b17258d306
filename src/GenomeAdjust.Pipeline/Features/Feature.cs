using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features;

/// <summary>What a feature needs the job to keep, or to leave room for.</summary>
[Flags]
internal enum Need
{
    Nothing = 0,

    /// <summary>The keys, covariates and labels of the rows. Otherwise they are dropped once they are sorted.</summary>
    Rows = 1,

    /// <summary>The outcome of each family. Otherwise only the totals are kept.</summary>
    FamilyOutcomes = 2,

    /// <summary>Buffers for all columns of the inputs.</summary>
    AllColumns = 4,

    /// <summary>The types of text columns, for a Parquet file that holds them.</summary>
    ColumnTypes = 8,

    /// <summary>Lambda, pi0 and the global tests, where the job has one family. Any p-value can change them.</summary>
    FamilyFacts = 16,

    /// <summary>
    /// The keys and labels of the rows that the job stores anyway, which include the discoveries. <see cref="Rows"/>
    /// makes it store all.
    /// </summary>
    Discoveries = 32,

    /// <summary>
    /// All tests of a family, or else their number: it gives figures that a selection of them would falsify.
    /// </summary>
    WholeFamily = 64,

    /// <summary>The labels of the groups in which no row passes a condition on the results.</summary>
    EmptiedGroups = 128,
}

/// <summary>What keeps the p-values that were read from standing for their whole family.</summary>
[Flags]
internal enum Lack
{
    Nothing = 0,

    /// <summary>The large p-values were filtered out.</summary>
    LargeP = 1,

    /// <summary>The table's writer counted more tests.</summary>
    Tests = 2,

    /// <summary>Some zeros are no tiny p-values.</summary>
    SmallP = 4,
}

/// <summary>
/// Something that a job does beside adjusting: a covariate, a further round, a check, a side output. A feature lives
/// in one folder, has one line in <see cref="FeatureList"/>, and overrides what it needs of the members below, which
/// are in the order of a job's course.
/// <para>
/// On a cluster each stage may run in a process of its own. So a feature holds only its options and what
/// <see cref="Settle"/> has read. What one of its stages finds, it puts in a slot for the next.
/// </para>
/// </summary>
internal abstract class Feature
{
    // What it reads and writes.

    /// <summary>The columns of the inputs that its options name.</summary>
    public virtual IEnumerable<string> ColumnsRead => [];

    /// <summary>Those by which it favours some tests, and which therefore must not follow their results.</summary>
    public virtual IEnumerable<NamedColumn> Covariates => [];

    public virtual IEnumerable<string> FilesRead => [];

    public virtual IEnumerable<SideOutput> Outputs => [];

    /// <summary>The methods that it applies itself.</summary>
    public virtual IEnumerable<Method> Methods => [];

    public virtual Need Needs => Need.Nothing;

    /// <summary>The memory that its stages take on each thread, beyond what <see cref="Needs"/> implies.</summary>
    public virtual long BytesPerThread => 0;

    // Before the long work.

    /// <summary>Why it has no sound meaning beside the job's other options, if that is so.</summary>
    public virtual IEnumerable<string> Faults(JobOptions options) => [];

    /// <summary>
    /// Reads the files that decide what kind of job this is, and returns the options that follow. Every process of a
    /// job does so by itself.
    /// </summary>
    public virtual JobOptions Settle(JobOptions options, Surroundings surroundings) => options;

    /// <summary>Returns the options that follow from the columns of the first input.</summary>
    public virtual JobOptions Suit(JobOptions options, Roles inputs) => options;

    /// <summary>Throws where an input does not suit it.</summary>
    public virtual void CheckInput(JobPlan plan, Input input, Table table) { }

    /// <summary>Adds its columns to those that the job adds for one p column.</summary>
    public virtual void AddColumns(List<NewColumn> columns, ResultStem stem, JobOptions options) { }

    // The scan.

    /// <summary>What it takes from each batch of rows. Each call makes new parts.</summary>
    public virtual IEnumerable<ScanPart> ScanParts(JobPlan plan) => [];

    /// <summary>The ways in which it labels the rows, beside their groups.</summary>
    public virtual IEnumerable<Labelling> Labellings => [];

    /// <summary>Throws or warns, once every row has been seen.</summary>
    public virtual void Judge(ScannedRows rows) { }

    /// <summary>What it has found wanting in a p column. Figures that assume otherwise are left out.</summary>
    public virtual Lack Lacks(ScannedRows rows, int column) => Lack.Nothing;

    // The adjustment.

    public virtual IEnumerable<Stage<ScannedRows>> StagesBefore => [];

    /// <summary>Where its stages put keys that are to be adjusted in place of the scanned ones.</summary>
    public virtual Slot<double>? ReplacedKeys => null;

    /// <summary>
    /// Takes some of a p column's rows out of the adjustment. They keep their p-values, and get no results.
    /// </summary>
    public virtual RoundInput Restrict(RoundInput input, ScannedRows rows, Shard shard, int column) => input;

    /// <summary>A covariate that travels with the keys through the sort.</summary>
    public virtual RowPayload? Payload => null;

    /// <summary>What it needs to have measured of each family.</summary>
    public virtual OptionalFacts Facts => OptionalFacts.None;

    /// <summary>The true size of each family, where it has them and the inputs do not.</summary>
    public virtual double[]? StatedSizes(ScannedRows rows) => null;

    public virtual MethodSettings Configure(MethodSettings settings, ScannedRows rows) => settings;

    public virtual IEnumerable<Stage<AdjustedRows>> StagesAfter => [];

    /// <summary>How rows are decided by a method, or by their raw p-values, where that is not by alpha.</summary>
    public virtual Verdict? Decide(AdjustedRows rows, int column, int? method) => null;

    // The end.

    /// <summary>Amends what is reported of a p column, or warns of it.</summary>
    public virtual ColumnSummary Review(ColumnSummary column, AdjustedRows rows) => column;

    /// <summary>Adds its keys to the summary file.</summary>
    public virtual void AddToSummary(JsonObject json, JobSummary summary) { }
}

/// <summary>A feature's options, and how it is made from them.</summary>
/// <param name="Options">They become options of <c>adjust</c> and <c>submit</c>, and keys of a job file.</param>
/// <param name="Read">Is given the job's own options too. Returns null for a job without the feature.</param>
internal sealed record FeatureKind(Option[] Options, Func<Arguments, JobOptions, Feature?> Read)
{
    /// <summary>
    /// The methods of a job that has the first of the options and no <c>--method</c>, where they differ.
    /// </summary>
    public string[]? DefaultMethods { get; init; }

    public static FeatureKind Always(Feature feature) => new([], (_, _) => feature);

    /// <summary>For a feature that has one option with a value.</summary>
    public static FeatureKind Of(Option option, Func<string, Feature> create) =>
        new([option], (given, _) => given.Text(option) is { } text ? create(text) : null);
}

/// <summary>What a feature has at hand while it settles.</summary>
internal sealed record Surroundings(ReadSettings Reading, Workers Workers, ILogger Log);

/// <summary>A covariate, and what it means to the methods.</summary>
internal sealed record RowPayload(Covariate Covariate, Payload Meaning);
