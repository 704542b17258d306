using System.Runtime.InteropServices;
using System.Text.Unicode;
using GenomeAdjust.Foreign;

namespace GenomeAdjust.Native;

/// <summary>
/// What entry.c calls for genomeadjust_call. The header states what the pointers must lead to. No exception leaves it.
/// </summary>
internal static unsafe class Exports
{
    public enum Code
    {
        Ok = 0,
        Bug = 1,
        Invalid = 2,
        NoMemory = 4,
        Stopped = 6,
    }

    [UnmanagedCallersOnly(EntryPoint = "genomeadjust_managed")]
    public static Code Call(
        double* p,
        long count,
        nint method,
        Argument* arguments,
        nuint argumentCount,
        double* adjusted,
        byte* message,
        nuint messageSize
    )
    {
        Span<byte> room = message is null ? [] : new(message, int.CreateSaturating(messageSize));
        ForeignArguments? given = null;
        try
        {
            given = new();
            int rows = Length(count, "p");
            if (
                method == 0
                || (rows > 0 && (p is null || adjusted is null))
                || (argumentCount > 0 && arguments is null)
            )
                throw new ArgumentException("p, method, arguments and adjusted must not be NULL.");
            using var stop = new StopFlag(Read(new(arguments, int.CreateSaturating(argumentCount)), given));
            ArrayCall call = ForeignCall.Read(Marshal.PtrToStringUTF8(method)!, rows, given, stop.Token);
            call.Run(new(p, rows), new(adjusted, rows));
            return Say(room, Code.Ok, string.Join('\n', call.Warnings));
        }
        catch (ArgumentException fault)
        {
            return Say(room, Code.Invalid, given!.Message(fault));
        }
        catch (OperationCanceledException)
        {
            return Say(room, Code.Stopped, "The call was stopped.");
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

    /// <summary>Copies the arguments, but for the flag to stop, which it returns.</summary>
    private static int* Read(ReadOnlySpan<Argument> arguments, ForeignArguments given)
    {
        int* stop = null;
        foreach (Argument argument in arguments)
        {
            string name = Marshal.PtrToStringUTF8(argument.Name) ?? "";
            int count = Length(argument.Count, name);
            if (argument.Values is null && (count > 0 || argument.Type == ForeignType.Text))
                throw new ArgumentException($"The values of {name} must not be NULL.");
            if ((name, argument.Type, count) is ("stop", ForeignType.Integers, 1))
                stop = (int*)argument.Values;
            else
                given.Add(
                    name,
                    argument.Type switch
                    {
                        ForeignType.Text => Marshal.PtrToStringUTF8((nint)argument.Values)!,
                        ForeignType.Doubles => new ReadOnlySpan<double>(argument.Values, count).ToArray(),
                        ForeignType.Integers => new ReadOnlySpan<int>(argument.Values, count).ToArray(),
                        _ => throw new ArgumentException($"{name} has no type of genomeadjust.h."),
                    }
                );
        }
        return stop;
    }

    private static int Length(long count, string name) =>
        count >= 0 && count <= Array.MaxLength
            ? (int)count
            : throw new ArgumentException(
                $"The count of {name} is {count}, and must be from 0 to {Array.MaxLength}. "
                    + "The program takes tables of any size."
            );

    private static Code Say(Span<byte> room, Code code, string text)
    {
        if (room.IsEmpty)
            return code;
        Utf8.FromUtf16(text, room[..^1], out _, out int written);
        room[written] = 0;
        return code;
    }

    /// <summary>genomeadjust_argument.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Argument
    {
        public nint Name;
        public ForeignType Type;
        public long Count;
        public void* Values;
    }
}
