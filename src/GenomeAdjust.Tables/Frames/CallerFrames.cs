using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Frames;

/// <summary>
/// The frames of one call, and the outputs that go back to its caller. Each has a name such as &lt;hits&gt;.
/// </summary>
/// <param name="link">The caller.</param>
/// <param name="described">What it says of each frame.</param>
internal sealed class CallerFrames(CallerLink link, JsonArray described)
{
    private readonly FrameSource[] inputs =
    [
        .. described.Select((frame, number) => FrameSource.Of(frame!, number, link)),
    ];
    private readonly HashSet<string> outputs = [];

    public CallerLink Link => link;

    /// <summary>The name of the frame that is adjusted.</summary>
    public string First => inputs[0].Name;

    /// <summary>The name for an output that the caller is to get under a key.</summary>
    public string Returned(string key)
    {
        outputs.Add($"<{key}>");
        return $"<{key}>";
    }

    public bool Has(string name) => outputs.Contains(name) || Find(name) is not null;

    public FrameSource? Find(string name) => Array.Find(inputs, frame => frame.Name == name);

    public string NameOf(Origin origin) => inputs[origin.Frame].Columns[origin.Column].Name;

    /// <summary>Sends a text, such as the summary.</summary>
    public void SendDocument(string key, ReadOnlySpan<byte> content) =>
        link.Send(Note.Document, [.. System.Text.Encoding.UTF8.GetBytes($"{key}\n"), .. content]);
}
