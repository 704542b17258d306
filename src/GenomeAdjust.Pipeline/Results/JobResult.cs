using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>What one method found in one p column.</summary>
/// <param name="Column">The name of the new column.</param>
/// <param name="Method">The method.</param>
/// <param name="Tests">The sizes of all families.</param>
/// <param name="Missing">The selected rows without a p-value.</param>
/// <param name="Discoveries">The rows that are significant in the end.</param>
/// <param name="Cutoff">The largest raw p-value among them, as a key; or NaN.</param>
/// <param name="Across">What a correction across groups found.</param>
internal sealed record MethodResult(
    string Column,
    Method Method,
    long Tests,
    long Missing,
    long Discoveries,
    double Cutoff,
    GroupDecision? Across
);

/// <summary>What a correction across groups found.</summary>
/// <param name="Method">The method across the groups.</param>
/// <param name="Groups">How many groups were corrected for.</param>
/// <param name="PassingGroups">How many of them pass.</param>
/// <param name="Level">The largest group p-value that passes, or NaN.</param>
internal sealed record GroupDecision(Method Method, long Groups, long PassingGroups, double Level)
{
    /// <summary>
    /// What that sets for the rows: the limit on their adjusted p-values, or the quantile of their thresholds.
    /// </summary>
    public double RowLevel { get; init; }

    /// <summary>The name of the groups' p-values in the outputs.</summary>
    public string GroupP { get; init; } = "";

    /// <summary>The share of true nulls among the groups, where the method estimates it; otherwise NaN.</summary>
    public double Pi0 { get; init; }
}

/// <summary>What a finished job tells its caller.</summary>
internal sealed record JobResult(long Rows, double Alpha, MethodResult[] Methods, string[] Outputs)
{
    /// <summary>Whether the first of the outputs is the table with its new columns.</summary>
    public bool WritesTable { get; init; } = true;

    /// <summary>Whether any output went to a pipe or a device, which may be standard output.</summary>
    public bool WritesStream { get; } = Outputs.Any(output => Location.Of(output).IsStream);

    public long PeakMemory { get; } = Resources.PeakMemory();
}
