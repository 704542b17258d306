using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>Checks each family's count against its stated size and the methods' limits, before the sort.</summary>
internal static class FamilySizes
{
    public static void Check(ScannedRows rows, long[] counts)
    {
        Method? strictest = rows.Options.Methods.Select(chosen => chosen.Method).MinBy(method => method.MostTests);
        Option option = rows.Options.Tests is null ? JobArguments.TestsColumn : JobArguments.Tests;
        for (int family = 0; family < counts.Length; family++)
        {
            long stated = rows.StatedTests(family);
            if (stated > 0 && stated < counts[family])
            {
                throw new Fault(
                    rows.Options.Tests is null ? FaultKind.BadData : FaultKind.Usage,
                    $"{option} gives {rows.NameOfFamily(family)} {Wording.Count(stated, "test")}, but it has "
                        + $"{counts[family]:N0} p-values. The size counts the rows that are there and those that were "
                        + "filtered out."
                );
            }
            if (
                strictest is not null
                && OptionRules.SizeFault(strictest, Math.Max(counts[family], stated)) is { } fault
            )
                throw Fault.Usage(fault);
        }
    }
}
