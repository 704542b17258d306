using System.Text.Json;

namespace GenomeAdjust.Tables.Messages;

/// <summary>Something that the user should know, though the job goes on.</summary>
/// <param name="Concern">What it is about.</param>
/// <param name="Text">The whole message, with its remedy.</param>
internal sealed record Warning(Concern Concern, string Text)
{
    /// <summary>The name that scripts and the manual know it by, such as filler-zeros.</summary>
    public string Name => NameOf(Concern);

    public static string NameOf(Concern concern) => JsonNamingPolicy.KebabCaseLower.ConvertName(concern.ToString());
}
