using System.Runtime.InteropServices;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Cli.Commands;

/// <summary>
/// The C interface over pipes, for the Python and R packages where they cannot load the library. It is no part of the
/// command line that users are promised: each package ships the program that it was made for.
/// <para>
/// The arguments are the method, the scale, and which of <c>groups</c>, <c>weights</c> and <c>filter_by</c> are given.
/// Standard input holds little-endian doubles: the count, the six numbers of a <see cref="ForeignCall"/>, the p-values,
/// and those arrays in that order. Standard output gets the results, and standard error a line for each warning.
/// </para>
/// </summary>
internal static class ArraysCommand
{
    public const string Name = "arrays";

    /// <summary>A span of bytes cannot be as long as one of doubles.</summary>
    private const int Piece = 1 << 20;

    public static void Run(string method, string scale, string[] given)
    {
        using Stream input = Console.OpenStandardInput();
        double[] Read(int count)
        {
            double[] values = GC.AllocateUninitializedArray<double>(count);
            for (long done = 0; done < count; done += Piece)
                input.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan((int)done, (int)Math.Min(Piece, count - done))));
            return values;
        }

        double[] head = Read(7);
        double[] p = Read(checked((int)head[0]));
        double[]? Optional(string name) => given.Contains(name) ? Read(p.Length) : null;
        int[]? groups = Optional("groups") is { } numbers ? Array.ConvertAll(numbers, number => (int)number) : null;
        try
        {
            ArrayCall call = new ForeignCall((long)head[1], (long)head[2], head[3], head[4], head[5], head[6]).With(
                method,
                scale,
                groups,
                Optional("weights"),
                Optional("filter_by")
            );
            call.Run(p, p);
            call.Warnings.ForEach(Console.Error.WriteLine);
        }
        catch (ArgumentException fault)
        {
            throw Fault.Usage(ForeignCall.Message(fault));
        }

        using Sink output = PipeSink.Open("-");
        for (long done = 0; done < p.Length; done += Piece)
            output.Write(MemoryMarshal.AsBytes(p.AsSpan((int)done, (int)Math.Min(Piece, p.Length - done))));
    }
}
