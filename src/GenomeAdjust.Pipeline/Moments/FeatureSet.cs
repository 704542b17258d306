using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>The features of a job. They are asked all together, and none can be picked out.</summary>
internal sealed class FeatureSet(params (FeatureKind Kind, Feature Feature)[] members)
{
    public IEnumerable<Claim> Claims =>
        members.Select(one => one.Kind.Claim with { Assumes = one.Kind.Assumes & ~one.Feature.Waives });

    public Need Needs { get; } = members.Aggregate(Need.Nothing, (all, one) => all | one.Feature.Needs);

    public long BytesPerThread => members.Sum(one => one.Feature.BytesPerThread);

    public long BytesPerFamily => members.Sum(one => one.Feature.BytesPerFamily);

    public NamedColumn? CountColumn =>
        members.Select(one => one.Feature.CountColumn).OfType<NamedColumn>().SingleOrDefault();

    public Companion? Companion => members.Select(one => one.Feature.Companion).OfType<Companion>().SingleOrDefault();

    /// <summary>The features of some kinds that the arguments ask for, in the order of the kinds.</summary>
    public static FeatureSet Read(IEnumerable<FeatureKind> kinds, Arguments given, JobOptions options) =>
        new([
            .. from kind in kinds
            let feature = kind.Read(given, options)
            where feature is not null
            select (kind, feature),
        ]);

    /// <summary>Those that shape the rows, and one more.</summary>
    public FeatureSet ShapingRows(Feature further) =>
        new([.. members.Where(one => one.Feature.ShapesRows), (FeatureKind.Always(), further)]);

    /// <summary>The parts that act at a moment.</summary>
    public IEnumerable<TMoment> At<TMoment>()
        where TMoment : IMoment => Gather(feature => feature.Parts).OfType<TMoment>();

    /// <summary>What they all declare of one kind, such as their outputs.</summary>
    public IEnumerable<T> Gather<T>(Func<Feature, T[]> declared) => members.SelectMany(one => declared(one.Feature));

    /// <summary>Whether any of them has any of some traits.</summary>
    public bool Do(Trait traits) => members.Any(one => (one.Kind.Does & traits) != Trait.None);

    public IEnumerable<string> FaultsWith(Method method) =>
        members.Select(one => one.Kind.MethodFault(method)).OfType<string>();
}
