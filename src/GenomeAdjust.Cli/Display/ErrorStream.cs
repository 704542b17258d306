using System.ComponentModel;
using System.Text;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Cli.Display;

internal static class ErrorStream
{
    /// <summary>
    /// The console takes a thread and files of its own, whose lack may be the very failure to report.
    /// </summary>
    public static void Write(string text)
    {
        try
        {
            Console.Error.Write(text);
        }
        catch (Exception e) when (e is IOException or Win32Exception)
        {
            using var error = new PipeSink(new SafeFileHandle(2, ownsHandle: false), "standard error");
            error.Write(Encoding.UTF8.GetBytes(text));
        }
    }
}
