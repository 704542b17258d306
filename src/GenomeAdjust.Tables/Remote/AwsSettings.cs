using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Remote;

/// <summary>Has the SDK interpret the user's variables, profiles and credentials.</summary>
internal static partial class AwsSettings
{
    /// <summary>The SDK has no one type for a fault in them, so all but trouble with a server counts as one.</summary>
    public static T Use<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is not OutOfMemoryException && Troubles.Of(e, isGoogle: false) is null)
        {
            // The SDK quotes a line that it cannot parse, and that may hold a secret.
            Exception cause = e is TypeInitializationException { InnerException: { } inner } ? inner : e;
            string reason = QuotedLine().Replace(cause.Message, " ").TrimEnd();
            throw new CredentialsException($"the AWS settings cannot be used: {Wording.Printable(reason)}");
        }
    }

    [GeneratedRegex(":<.*> ", RegexOptions.Singleline)]
    private static partial Regex QuotedLine();
}
