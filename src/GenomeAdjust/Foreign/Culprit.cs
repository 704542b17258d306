namespace GenomeAdjust.Foreign;

/// <summary>An element that breaks a rule, with its index from 0.</summary>
internal readonly record struct BadElement(long Index, double Value, string Rule);

/// <summary>
/// The argument that a refusal is about, by its name in <see cref="ForeignCall"/>. It travels with the exception, whose
/// own message is for callers in .NET.
/// </summary>
internal sealed record Culprit(string Argument, BadElement? Element)
{
    public static Culprit? Of(ArgumentException fault) => fault.Data[nameof(Culprit)] as Culprit;
}

internal static class Culprits
{
    public static T Blaming<T>(this T fault, string argument, BadElement? element = null)
        where T : ArgumentException
    {
        fault.Data[nameof(Culprit)] = new Culprit(argument, element);
        return fault;
    }
}
