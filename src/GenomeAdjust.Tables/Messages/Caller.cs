using GenomeAdjust.Foreign;

namespace GenomeAdjust.Tables.Messages;

/// <summary>
/// Who has asked for the job that this thread works on, and so how messages name its options and rows.
/// </summary>
internal static class Caller
{
    private static readonly AsyncLocal<Language?> Current = new();

    /// <summary>Null for the command line and job files.</summary>
    public static Language? Language => Current.Value;

    public static T Speaking<T>(Language language, Func<T> work)
    {
        Current.Value = language;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = null;
        }
    }

    /// <summary>A row of a data frame, given its place from 0.</summary>
    public static string Row(long place) =>
        Language == Foreign.Language.Python ? $"row {place + 1} (position {place})" : $"row {place + 1}";
}
