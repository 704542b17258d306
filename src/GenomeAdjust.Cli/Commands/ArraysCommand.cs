using System.Runtime.InteropServices;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Cli.Commands;

/// <summary>
/// The C interface over pipes, for the Python and R packages where they cannot load the library. It is no part of the
/// command line that users are promised: each package ships the program that it was made for.
/// <para>
/// The arguments are the method, the scale, and the C names of the <see cref="ForeignArrays"/> that are given. Standard
/// input holds little-endian doubles: the count, the p-values, the numbers of a <see cref="ForeignCall"/>, and those
/// arrays in their order. Standard output gets the results, and standard error a line for each warning.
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

        double[] p = Read(checked((int)Read(1)[0]));
        double[] n = Read(8);
        var numbers = new ForeignCall((long)n[0], (long)n[1], n[2], n[3], n[4], n[5], (long)n[6], (long)n[7]);
        double[]? Values(string name) => given.Contains(name) ? Read(p.Length) : null;
        int[]? Labels(string name) => Values(name) is { } values ? Array.ConvertAll(values, value => (int)value) : null;
        var arrays = new ForeignArrays(
            Labels("groups"),
            Values("weights"),
            Values("filter_by"),
            given.Contains("permuted") ? Read(checked((int)numbers.PermutedCount)) : null,
            Values("weight_by"),
            Labels("categories"),
            Labels("folds")
        );
        try
        {
            ArrayCall call = numbers.With(method, scale, arrays);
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
