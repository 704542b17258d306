namespace GenomeAdjust.Tables.Messages;

/// <summary>Something that the user should know, though the job goes on.</summary>
/// <param name="Subject">
/// A few words that are the same for all warnings of a kind, and complete "more warnings about ...".
/// </param>
/// <param name="Text">The whole message.</param>
internal sealed record Warning(string Subject, string Text);
