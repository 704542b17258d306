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
        if (given is not null && given->Size != (nuint)sizeof(Options))
            throw new ArgumentException("The options do not start from this release's GENOMEADJUST_OPTIONS_INIT.");

        Options options = given is null ? new() { Numbers = ForeignCall.Defaults } : *given;
        T[]? Copy<T>(T* values)
            where T : unmanaged => values is null ? null : new ReadOnlySpan<T>(values, (int)count).ToArray();
        ArrayCall call = options.Numbers.With(
            Marshal.PtrToStringUTF8(method)!,
            Marshal.PtrToStringUTF8(options.Scale),
            Copy(options.Groups),
            Copy(options.Weights),
            Copy(options.FilterBy)
        );
        call.Run(new(p, (int)count), new(adjusted, (int)count));
        return call.Warnings;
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
        public nuint Size;
        public nint Scale;
        public int* Groups;
        public double* Weights;
        public double* FilterBy;
        public ForeignCall Numbers;
    }
}
