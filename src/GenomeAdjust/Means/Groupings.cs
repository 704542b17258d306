namespace GenomeAdjust.Means;

/// <summary>The ways to split groups into blocks. A block is a set of bits, one per group.</summary>
internal static class Groupings
{
    public static void ForEach(int groups, Action<ReadOnlySpan<int>> visit) =>
        Complete(stackalloc int[groups], 0, (1 << groups) - 1, visit);

    /// <summary>Puts the first group left with each subset of the others, so no partition comes twice.</summary>
    private static void Complete(Span<int> blocks, int count, int left, Action<ReadOnlySpan<int>> visit)
    {
        if (left == 0)
        {
            visit(blocks[..count]);
            return;
        }

        int first = left & -left;
        int others = left - first;
        for (int companions = others; ; companions = (companions - 1) & others)
        {
            blocks[count] = first | companions;
            Complete(blocks, count + 1, others - companions, visit);
            if (companions == 0)
                return;
        }
    }
}
