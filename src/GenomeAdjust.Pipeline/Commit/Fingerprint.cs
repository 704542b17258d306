using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>
/// Tells whether earlier work still stands. A file is known by its name, size and time of change or ETag.
/// </summary>
internal static class Fingerprint
{
    /// <summary>These change how a job runs, and nothing of what it writes.</summary>
    private static readonly string[] WithoutEffect = ["threads", "memory", "temp-dir"];

    public static string OfWork(JobPlan plan) =>
        Hash([
            Product.Version,
            .. plan
                .Options.AsGiven.Where(option => !WithoutEffect.Contains(option.Key))
                .Select(option => $"{option.Key}={option.Value?.ToJsonString()}")
                .Order(StringComparer.Ordinal),
            .. plan
                .Inputs.Files.Concat(plan.Companion?.Inputs.All ?? [])
                .Select(input => Describe(input.File.Name, input.File.Identity)),
            Hash(plan.Options.FilesRead.Select(path => Describe(path, plan.Options.Storage.At(path).Identify()))),
        ]);

    public static string OfOutputs(JobOptions options) =>
        Hash(
            from output in options.AllOutputs
            from file in options.Storage.ForWriting.At(output).Stamps()
            where !file.Name.EndsWith(DoneStamp.Ending, StringComparison.Ordinal)
            select Describe(file.Name, file.Identity)
        );

    public static string OfFiles(IEnumerable<string> paths) =>
        Hash(paths.Select(path => Describe(path, Posix.Identify(path))));

    /// <summary>A pipe gets a new description each time, so that work on it never counts as done.</summary>
    private static string Describe(string path, FileIdentity? file) =>
        file is { IsRegular: false } || path == "-"
            ? Guid.NewGuid().ToString()
            : $"{Location.Of(path).Full} {file?.Length} {file?.Modified}";

    public static string Hash(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
}
