using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Methods;

/// <summary>Benjamini and Hochberg's values times an estimate of pi0, the share of true null hypotheses.</summary>
internal sealed class Adaptive(Adaptive.Estimator estimate, double inflation = 1) : Procedure
{
    /// <summary>Returns NaN where pi0 cannot be estimated; 1 is used then.</summary>
    public delegate double Estimator(in FamilyFacts family);

    public static Multiplied BenjaminiHochberg { get; } = new Multiplied<TestsOverRank>(Direction.Up);

    public static Adaptive Storey(Pi0Rule rule) => new((in family) => rule.Stated ?? family.EstimatePi0(rule));

    public static Adaptive TwoStage() => new((in family) => Unrejected(family.RejectedAtAlpha, family.Tests));

    public static Adaptive BenjaminiKriegerYekutieli(double alpha) =>
        new((in family) => Unrejected(family.RejectedAtReducedAlpha, family.Tests), 1 + alpha);

    /// <summary>What BH's values are multiplied by, given the estimate.</summary>
    public double Factor(double pi0) => (double.IsNaN(pi0) ? 1 : pi0) * inflation;

    public override void Survey(in Slice slice, SurveyNote note) => BenjaminiHochberg.Survey(slice, note);

    public override ArrayBlob Carry(IReadOnlyList<Blob> surveys, in FamilyFacts family) =>
        BenjaminiHochberg.Carry(surveys, family);

    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        BenjaminiHochberg.Adjust(slice, family, neighbours, adjusted);
        double pi0 = estimate(family);
        Capping.Scale(adjusted, Factor(pi0));
        return NullEstimate.None with { Share = pi0 };
    }

    private static double Unrejected(long rejected, long tests) =>
        rejected == tests ? 1 : (double)(tests - rejected) / tests;
}
