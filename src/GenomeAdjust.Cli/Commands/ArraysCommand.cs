using System.Runtime.InteropServices;
using System.Text;
using GenomeAdjust.Foreign;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Cli.Commands;

/// <summary>
/// The C interface over pipes, for the Python and R packages where they cannot load the library. It is no part of the
/// command line that users are promised: each package ships the program that it was made for.
/// <para>
/// Standard input holds the number of arguments, and for each the length of its name, the name, its type, its count and
/// its values. All numbers but the values have 4 bytes. The first two arguments are p and the method. Standard output
/// gets the results, and standard error a line for each warning.
/// </para>
/// </summary>
internal static class ArraysCommand
{
    public const string Name = "arrays";

    /// <summary>A span of bytes cannot be as long as one of doubles.</summary>
    private const int Piece = 1 << 20;

    public static int Run()
    {
        using Stream input = Console.OpenStandardInput();
        T[] Read<T>(int count)
            where T : unmanaged
        {
            T[] values = GC.AllocateUninitializedArray<T>(count);
            for (long done = 0; done < count; done += Piece)
                input.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan((int)done, (int)Math.Min(Piece, count - done))));
            return values;
        }
        int Number() => Read<int>(1)[0];
        string Text() => Encoding.UTF8.GetString(Read<byte>(Number()));
        (string Name, object Value) Argument() =>
            (
                Text(),
                (ForeignType)Number() switch
                {
                    ForeignType.Text => Text(),
                    ForeignType.Doubles => Read<double>(Number()),
                    _ => Read<int>(Number()),
                }
            );

        (string Name, object Value)[] arguments = [.. Enumerable.Range(0, Number()).Select(_ => Argument())];
        (double[] p, string method) = ((double[])arguments[0].Value, (string)arguments[1].Value);
        var given = new ForeignArguments();
        try
        {
            Array.ForEach(arguments[2..], argument => given.Add(argument.Name, argument.Value));
            ArrayCall call = ForeignCall.Read(method, p.Length, given);
            call.Run(p, p);
            call.Warnings.ForEach(Console.Error.WriteLine);
        }
        catch (ArgumentException fault)
        {
            throw Fault.Usage(given.Message(fault));
        }

        using Sink output = PipeSink.Open("-");
        for (long done = 0; done < p.Length; done += Piece)
            output.Write(MemoryMarshal.AsBytes(p.AsSpan((int)done, (int)Math.Min(Piece, p.Length - done))));
        return (int)ExitCode.Done;
    }
}
