using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Methods;

/// <summary>
/// Rom's step-up procedure. Its limit on the family's size lies below that at which families are cut.
/// </summary>
internal sealed class Rom : Procedure
{
    public override NullEstimate Adjust(
        in Slice slice,
        in FamilyFacts family,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        if (neighbours is not null)
            throw new InvalidOperationException("Rom's procedure needs the whole family.");
        RomCriticalValues.Adjust(slice.Keys, (int)slice.Tests, adjusted);
        return NullEstimate.None;
    }
}
