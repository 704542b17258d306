using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// Runs the program within the tests' own process, which saves compiling it anew for every command. The working folder
/// and the standard streams belong to the process, so one command runs at a time.
/// </summary>
internal static partial class InProcess
{
    private const int StandardOutput = 1;
    private static readonly Lock OneAtATime = new();

    /// <summary>The words of a command line, or null where it takes a shell to find them.</summary>
    public static string[] Words(string line) =>
        ShellSyntax().IsMatch(Quoted().Replace(line, "q"))
            ? null
            : [.. Word().Matches(line).Select(word => word.Value.Replace("'", ""))];

    /// <summary>Also holds a successful run to returning every native buffer that it takes.</summary>
    public static Outcome Run(string[] words, string folder)
    {
        lock (OneAtATime)
        {
            string captured = Path.GetTempFileName();
            using var error = new StringWriter();
            (TextWriter outBefore, TextWriter errorBefore) = (Console.Out, Console.Error);
            int descriptorBefore = Duplicate(StandardOutput);
            try
            {
                using (var file = File.OpenHandle(captured, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
                    Assert.Equal(StandardOutput, Replace((int)file.DangerousGetHandle(), StandardOutput));
                using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
                Console.SetOut(output);
                Console.SetError(error);
                Environment.CurrentDirectory = folder;
                int code = 0;
                int kept = BufferLedger.CountKept(() => code = CommandLine.Run(words));
                Assert.True(code != 0 || kept == 0, $"{kept} buffers were not returned by: {string.Join(' ', words)}");
                return new Outcome(code, File.ReadAllText(captured), error.ToString());
            }
            finally
            {
                Environment.CurrentDirectory = AppContext.BaseDirectory;
                Console.SetOut(outBefore);
                Console.SetError(errorBefore);
                _ = Replace(descriptorBefore, StandardOutput);
                _ = Close(descriptorBefore);
                File.Delete(captured);
            }
        }
    }

    [GeneratedRegex("'[^']*'")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"[|<>;&$*?\[{(""`\\#~']")]
    private static partial Regex ShellSyntax();

    [GeneratedRegex(@"(?:'[^']*'|[^\s'])+")]
    private static partial Regex Word();

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Replace(int descriptor, int replaced);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
