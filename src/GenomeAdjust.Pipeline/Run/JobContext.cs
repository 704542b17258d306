using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>What the caller of an operation gives it beside its arguments.</summary>
internal sealed record JobContext(ILogger Log, CancellationToken Cancellation)
{
    public JobProgress Progress { get; init; } = new();
}
