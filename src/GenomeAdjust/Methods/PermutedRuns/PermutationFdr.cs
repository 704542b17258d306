using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Methods.PermutedRuns;

/// <summary>
/// The false discovery rate from B permuted runs. It steps up over (1 + V) / (B R), where V counts the permuted
/// p-values up to a real one, and R the real ones. The number of tests does not enter.
/// </summary>
/// <param name="permuted">Gives the permuted p-values of a family, from all runs.</param>
/// <param name="runs">B.</param>
internal sealed class PermutationFdr(Func<int, SortedFamily> permuted, long runs) : Stepwise(Direction.Up)
{
    /// <summary>All steps are made at once, since each piece would search the permuted p-values anew.</summary>
    public override void Survey(in Slice slice, SurveyNote note)
    {
        using Scratch<double> steps = Scratch.Of<double>(slice.Keys.Length);
        Steps(slice, steps.Span);
        double least = double.PositiveInfinity;
        foreach (double step in steps.Span)
            least = double.MinNative(least, step);
        note.Keep(least);
    }

    protected override void Steps(in Slice slice, Span<double> steps)
    {
        permuted(slice.Family).CountAtMost(slice.Keys, steps);
        for (int i = 0; i < steps.Length; i++)
            steps[i] = (1 + steps[i]) / ((double)runs * slice.Rank(i));
    }
}
