using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace GenomeAdjust.Native;

/// <summary>
/// What entry.c calls for genomeadjust_adjust. The header states what the pointers must lead to. No exception leaves
/// it.
/// </summary>
internal static unsafe class Exports
{
    private enum Code
    {
        Ok = 0,
        Bug = 1,
        Invalid = 2,
        NoMemory = 4,
    }

    [UnmanagedCallersOnly(EntryPoint = "genomeadjust_managed")]
    private static Code Adjust(
        double* p,
        long count,
        nint method,
        Options* options,
        double* adjusted,
        byte* message,
        nuint messageSize
    )
    {
        Span<byte> room = message is null ? [] : new(message, int.CreateSaturating(messageSize));
        try
        {
            return Say(room, Code.Ok, string.Join('\n', Run(p, count, method, options, adjusted)));
        }
        catch (ArgumentException fault)
        {
            return Say(room, Code.Invalid, ForeignCall.Message(fault));
        }
        catch (OutOfMemoryException)
        {
            return Say(room, Code.NoMemory, "There is not enough memory.");
        }
        catch (Exception fault)
        {
            return Say(room, Code.Bug, $"{fault.GetType().Name}: {fault.Message} This is a bug.");
        }
    }

    /// <summary>Returns the warnings.</summary>
    private static List<string> Run(double* p, long count, nint method, Options* given, double* adjusted)
    {
        if (count < 0 || count > Array.MaxLength)
            throw new ArgumentException(
                $"The count is {count}, and must be from 0 to {Array.MaxLength}. The program takes tables of any size."
            );
        if (method == 0 || (count > 0 && (p is null || adjusted is null)))
            throw new ArgumentException("p, method and adjusted must not be NULL.");

        Options options = given is null ? new() { Numbers = ForeignCall.Defaults } : Read(given);
        long permuted = options.Numbers.PermutedCount;
        if (permuted < 0 || permuted > Array.MaxLength || (permuted > 0 && options.Permuted is null))
            throw new ArgumentException($"permuted must have permuted_count values, from 0 to {Array.MaxLength}.");
        static T[]? Copy<T>(T* values, long length)
            where T : unmanaged => values is null ? null : new ReadOnlySpan<T>(values, (int)length).ToArray();
        ArrayCall call = options.Numbers.With(
            Marshal.PtrToStringUTF8(method)!,
            Marshal.PtrToStringUTF8(options.Scale),
            new ForeignArrays(
                Copy(options.Groups, count),
                Copy(options.Weights, count),
                Copy(options.FilterBy, count),
                Copy(options.Permuted, permuted),
                Copy(options.WeightBy, count),
                Copy(options.Categories, count),
                Copy(options.Folds, count)
            )
        );
        call.Run(new(p, (int)count), new(adjusted, (int)count));
        return call.Warnings;
    }

    /// <summary>A caller that was compiled for an earlier release has fewer fields. The others stay zero.</summary>
    private static Options Read(Options* given)
    {
        if (given->Size != (nuint)sizeof(Options) && given->Size != Options.FirstSize)
            throw new ArgumentException(
                "The options do not start from the GENOMEADJUST_OPTIONS_INIT of this release or an earlier one."
            );
        Options options = default;
        NativeMemory.Copy(given, &options, given->Size);
        return options;
    }

    private static Code Say(Span<byte> room, Code code, string text)
    {
        if (room.IsEmpty)
            return code;
        Utf8.FromUtf16(text, room[..^1], out _, out int written);
        room[written] = 0;
        return code;
    }

    /// <summary>genomeadjust_options.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Options
    {
        /// <summary>That of release 1.1.0, which ends with effective_tests.</summary>
        public const nuint FirstSize = 88;

        public nuint Size;
        public nint Scale;
        public int* Groups;
        public double* Weights;
        public double* FilterBy;
        public ForeignCall Numbers;
        public double* Permuted;
        public double* WeightBy;
        public int* Categories;
        public int* Folds;
    }
}
