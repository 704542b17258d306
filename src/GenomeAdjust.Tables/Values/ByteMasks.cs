using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GenomeAdjust.Tables.Values;

/// <summary>Looks at text 64 bytes at a time, with a bit for each.</summary>
internal static class ByteMasks
{
    public const int Block = 64;

    /// <summary>The bytes after the last whole block, and then zeros, which mean nothing in any dialect.</summary>
    public static void CopyLast(ReadOnlySpan<byte> text, Span<byte> block)
    {
        block.Clear();
        text[(text.Length & -Block)..].CopyTo(block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong LineEnds(ReadOnlySpan<byte> block) => Where(block, (byte)'\n') | Where(block, (byte)'\r');

    /// <summary>The bits are set where the bytes have a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Where(ReadOnlySpan<byte> block, byte value)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Half(ReadOnlySpan<byte> bytes, byte value) =>
            Vector256.IsHardwareAccelerated
                ? Vector256.Equals(Vector256.Create(bytes), Vector256.Create(value)).ExtractMostSignificantBits()
                : Vector128.Equals(Vector128.Create(bytes), Vector128.Create(value)).ExtractMostSignificantBits()
                    | Vector128
                        .Equals(Vector128.Create(bytes[16..]), Vector128.Create(value))
                        .ExtractMostSignificantBits() << 16;
        return Half(block[..32], value) | Half(block[32..64], value) << 32;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Digits(ReadOnlySpan<byte> block)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Half(ReadOnlySpan<byte> bytes) =>
            Vector256
                .LessThan(Vector256.Create(bytes) - Vector256.Create((byte)'0'), Vector256.Create((byte)10))
                .ExtractMostSignificantBits();
        return Half(block[..32]) | Half(block[32..64]) << 32;
    }
}
