using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>
/// A part of a feature. It has an interface for each moment at which it acts; those follow in the order of a job.
/// <para>
/// On a cluster each stage may run in a process of its own. So a part holds only its options. What one of its stages
/// finds, it puts in a slot for the next.
/// </para>
/// </summary>
internal interface IMoment;

/// <summary>Before the long work.</summary>
internal interface IPlans : IMoment
{
    /// <summary>Adds its columns to those that the job adds for one p column.</summary>
    void AddColumns(List<NewColumn> columns, ResultStem stem, JobPlan plan) { }

    /// <summary>What the main output needs to hold its <see cref="Feature.Derivations"/>.</summary>
    IEnumerable<NewColumn> DerivedColumns => [];

    /// <summary>Throws where an input does not suit it.</summary>
    void CheckInput(JobPlan plan, Input input, Table table) { }
}

/// <summary>While the inputs are read.</summary>
internal interface IScans : IMoment
{
    /// <summary>What it takes from each batch of rows. Each call makes new parts.</summary>
    IEnumerable<ScanPart> ScanParts(JobPlan plan);
}

/// <summary>Once every row has been seen.</summary>
internal interface IJudges : IMoment
{
    /// <summary>Throws or warns.</summary>
    void Judge(ScannedRows rows);

    /// <summary>What it has found wanting in a p column. Figures that assume otherwise are left out.</summary>
    Lack Lacks(ScannedRows rows, int column) => Lack.Nothing;
}

/// <summary>Between the scan and the adjustment.</summary>
internal interface IPrepares : IMoment
{
    IEnumerable<Stage<ScannedRows>> StagesBefore { get; }
}

/// <summary>In the adjustment.</summary>
internal interface IAdjusts : IMoment
{
    /// <summary>Where its stages put keys that are to be adjusted in place of the scanned ones.</summary>
    Slot<double>? ReplacedKeys => null;

    /// <summary>A number for each row that travels with the keys through the sort.</summary>
    RowPayload? Payload => null;

    /// <summary>What it needs to have measured of each family.</summary>
    OptionalFacts Facts => OptionalFacts.None;

    /// <summary>
    /// Takes some of a p column's rows out of the adjustment. They keep their p-values, and get no results.
    /// </summary>
    RoundInput Restrict(RoundInput input, ScannedRows rows, Shard shard, int column) => input;

    MethodSettings Configure(MethodSettings settings, ScannedRows rows) => settings;
}

/// <summary>Between the adjustment and the writing.</summary>
internal interface IFollows : IMoment
{
    IEnumerable<Stage<AdjustedRows>> StagesAfter(JobPlan plan);
}

/// <summary>When the results are summed up.</summary>
internal interface IReviews : IMoment
{
    /// <summary>Amends what is reported of a p column, or warns of it.</summary>
    ColumnSummary Review(ColumnSummary column, AdjustedRows rows);
}

/// <summary>When the job gives an account of itself, in those outputs that it was asked for.</summary>
internal interface IDescribes : IMoment
{
    /// <summary>Adds its keys to the summary file.</summary>
    void AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary) { }

    /// <summary>Adds its columns to the table with a row for each family.</summary>
    void AddFamilyColumns(FamilyTable table, AdjustedRows rows, int column) { }

    /// <summary>What the report says of it for one p column.</summary>
    ReportNote Note(AdjustedRows rows, ColumnSummary column) => new();
}

/// <summary>Where a number is stored for each row, given the p column, and what it means to the methods.</summary>
internal sealed record RowPayload(Func<int, Slot<double>> Values, Payload Meaning)
{
    /// <summary>Whether it is read again after the sort.</summary>
    public bool IsKept { get; init; }
}
