using GenomeAdjust.Learning;
using GenomeAdjust.Methods.PermutedRuns;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>
/// The permuted runs must be like the real one: cut at the same p-value, and with as many tests each. Otherwise they
/// miscount its false discoveries.
/// </summary>
/// <param name="rows">The job.</param>
/// <param name="real">The real p-values.</param>
/// <param name="permuted">Those of all permuted runs.</param>
/// <param name="unit">What one of them belongs to: a row or a group.</param>
internal sealed class RunsCheck(ScannedRows rows, Profile real, Profile permuted, string unit)
{
    /// <summary>So many cells reach from half of a p-value up to it.</summary>
    private const int CellsToHalf = 5;

    private readonly long runs = Runs.CountOf(rows);

    /// <summary>The pieces are the files or runs, which may each have been cut.</summary>
    public void Run((string Name, Reach Reach)[] pieces)
    {
        if (real.Reach.Count > 0 && !IsCut(pieces))
            CompareSizes();
    }

    private static bool IsBeyondNoise(double more, double fewer, double factor) =>
        more > factor * fewer + 5 * Math.Sqrt(more);

    private bool IsCut((string Name, Reach Reach)[] pieces)
    {
        double Chance(Reach reach) => reach.ChanceUncut(real.Reach, real.Above(reach.Largest)) * pieces.Length;
        double together = permuted.Reach.ChanceUncut(real.Reach, real.Above, permuted.Above);
        (string name, Reach worst, double chance) = pieces
            .Select(piece => (piece.Name, piece.Reach, Chance: Chance(piece.Reach)))
            .Append((Name: "--null", permuted.Reach, Chance: together))
            .MinBy(piece => piece.Chance);
        if (chance >= Reach.Likely)
            return false;
        bool ofGroups = rows.Options.Groups.AreJudgedByRuns;
        bool areFilesRuns = rows.Companion().Options.PerFile;
        string text =
            $"The {(ofGroups ? "groups' smallest " : "")}p-values of {name} end at {Key.ToP(worst.Largest):0.##e0}, "
            + $"but the real ones go on to {Key.ToP(real.Reach.Largest):0.##e0}. Permuted runs that were cut at a "
            + "lower p undercount the false discoveries. Keep the same p-values in all runs, or cut the real one "
            + "there too with --where."
            + (areFilesRuns ? " If a file holds several runs, give --null-column." : "");
        Say(Concern.NullCut, text, isCertain: chance < Reach.Certain || permuted.Reach.IsSurelyCut(real.Reach, together));
        return true;
    }

    /// <summary>
    /// A whole table has as many rows in every run. In one that was cut, the effects add real rows, but mostly far
    /// below the cut.
    /// </summary>
    private void CompareSizes()
    {
        double inRun = (double)(permuted.Reach.Count - permuted.Above(real.Reach.Largest)) / runs;
        int last = new PCells.Finder().CellOf(real.Reach.Largest);
        Range upperHalf = Math.Max(0, last - CellsToHalf)..last;
        bool isWhole = real.Reach.Largest > 0.5;
        bool areFew = isWhole
            ? IsBeyondNoise(real.Reach.Count, inRun, factor: 1.25)
            : IsBeyondNoise(real.Cells[upperHalf].Sum(), (double)permuted.Cells[upperHalf].Sum() / runs, factor: 3);
        if (!areFew && !IsBeyondNoise(inRun, real.Reach.Count, factor: 1.5))
            return;
        Say(
            Concern.NullMismatch,
            $"The real run has {Wording.Count(real.Reach.Count, unit)}, and --null has {inRun:N0} for each of its "
                + $"{Wording.Count(runs, "run")}, so the results may be too {(areFew ? "small" : "large")}. Every run "
                + "must hold the same tests. Where the files are not one for each run, give --null-column or "
                + "--null-count.",
            isCertain: areFew && isWhole
        );
    }

    private void Say(Concern concern, string text, bool isCertain)
    {
        if (isCertain)
            rows.Plan.RefuseUnlessAccepted(concern, text);
        else
            rows.Plan.Warnings.Add(concern, text);
    }
}
