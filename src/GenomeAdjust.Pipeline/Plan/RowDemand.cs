using GenomeAdjust.Methods;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>How much of the rows a job's outputs can depend on. The rest is not computed, or not even stored.</summary>
internal sealed class RowDemand(JobOptions options, Need needs, int pColumns)
{
    /// <summary>Each of these rejects whatever Bonferroni or Holm does.</summary>
    private static readonly Method[] BeyondHolm = [Method.Hochberg, Method.Hommel, Method.BH];

    /// <summary>
    /// A hit in one p column shows its results in the others too, so with several every row is wanted.
    /// </summary>
    public Wanted Wanted =>
        options.Output is null && pColumns == 1 && !Needs(Need.Rows) && !Needs(Need.Results)
            ? Wanted.Discoveries
            : Wanted.EveryRow;

    /// <summary>Whether the outcome of each family is reported, beside the totals.</summary>
    public bool Outcomes =>
        Needs(Need.FamilyOutcomes) || (!options.IsGrouped && Needs(Need.FamilyFacts));

    public bool KeysAfterSort => Needs(Need.Rows) || (Needs(Need.Discoveries) && (OnlyUpToAlpha || !StoresSmallKeys));

    /// <summary>
    /// Whether the scan stores the p-values up to alpha by themselves. Where no method can lower a p-value, they hold
    /// the discoveries, and so the sort may take the room of the rest.
    /// </summary>
    public bool StoresSmallKeys =>
        OnlyUpToAlpha
        || (
            Needs(Need.Discoveries)
            && !Needs(Need.Rows)
            && pColumns == 1
            && !options.IsGrouped
            && options.Features.At<IAdjusts>().All(part => part is { Payload: null, ReplacedKeys: null })
            && !Methods.Except([Method.Bonferroni, Method.Holm, Method.BY, .. BeyondHolm]).Any()
        );

    /// <summary>Whether anything is asked of the families that takes a round through the engine.</summary>
    public bool HasRound => options.Methods.Count > 0 || Needs(Need.FamilyOutcomes);

    /// <summary>Whether the scan finds all that the job writes, so that it stores nothing for each row.</summary>
    public bool EndsWithScan => !HasRound && options.Output is null && !Needs(Need.Rows);

    /// <summary>
    /// Whether the p-values above alpha need only be counted, as the tests of <c>--tests</c> are. They cannot change
    /// the values of Bonferroni or Holm at all, nor those of another method's own discoveries, unless it estimates pi0.
    /// </summary>
    public bool OnlyUpToAlpha =>
        Wanted == Wanted.Discoveries
        && !Outcomes
        && !options.IsGrouped
        && options.Features.At<IAdjusts>().All(part => part.Payload is null)
        && Methods.Except([Method.Bonferroni, Method.Holm]).ToArray() switch
        {
            [] => true,
            [var other] => BeyondHolm.Contains(other) || (other == Method.BY && options.Methods.Count == 1),
            _ => false,
        };

    /// <summary>
    /// The least that a row of one p column takes at the peak, where the rows spill. With the full sort, that is its
    /// key and range after the partition, and its key and place after the sort.
    /// </summary>
    public int SpilledBytesPerRow =>
        OnlyUpToAlpha || EndsWithScan ? 0
        : !HasRound || (Wanted == Wanted.Discoveries && !options.IsGrouped) ? sizeof(double)
        : FullSortBytesPerRow;

    public const int FullSortBytesPerRow = 22;

    private IEnumerable<Method> Methods => options.Methods.Select(chosen => chosen.Method);

    public bool Needs(Need need) => needs.HasFlag(need);
}
