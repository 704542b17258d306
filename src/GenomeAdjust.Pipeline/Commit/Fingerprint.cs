using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>Tells whether earlier work still stands. A file is known by its name, size and time of change.</summary>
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
            .. plan.Inputs.Files.Select(input => Describe(input.File.Name, input.File.Identity)),
            OfFiles(plan.Options.OtherInputs),
        ]);

    public static string OfOutputs(JobOptions options) => OfFiles(options.AllOutputs.SelectMany(Written));

    public static string OfFiles(IEnumerable<string> paths) =>
        Hash(paths.Select(path => Describe(path, Posix.Identify(path))));

    private static IEnumerable<string> Written(string output) =>
        Directory.Exists(output)
            ? OwnFiles
                .Tables(output)
                .Append(OwnFiles.Success)
                .Order(StringComparer.Ordinal)
                .Select(file => Path.Join(output, file))
            : [output];

    /// <summary>A pipe gets a new description each time, so that work on it never counts as done.</summary>
    private static string Describe(string path, FileIdentity? file) =>
        file is { IsRegular: false } || path == "-"
            ? Guid.NewGuid().ToString()
            : $"{Path.GetFullPath(path)} {file?.Length} {file?.Modified}";

    private static string Hash(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
}
