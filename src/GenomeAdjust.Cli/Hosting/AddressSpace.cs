using System.Runtime.InteropServices;
using GenomeAdjust.Engine;

namespace GenomeAdjust.Cli.Hosting;

internal static partial class AddressSpace
{
    /// <summary>
    /// glibc reserves 64 MB of address space for each thread that allocates, which soon uses up a <c>ulimit -v</c>. The
    /// program allocates little through glibc, so all threads are made to share one arena.
    /// </summary>
    public static void Spare()
    {
        const int MostArenas = -8;
        if (Platform.IsLinux && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
            _ = SetAllocatorOption(MostArenas, 1);
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetAllocatorOption(int option, int value);
}
