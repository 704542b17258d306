using GenomeAdjust.Numerics;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>Holds what the job takes for granted against what the whole of its input shows.</summary>
internal static class FileChecks
{
    /// <summary>Null -log10 p-values all lie below 1 with the chance 0.9^n, which is 1% at this n.</summary>
    private const int EnoughToTell = 44;

    /// <summary>
    /// Plain p-values are valid on the scales -log10 and phred too, so a name that suggests these must not outweigh
    /// values that look plain. Throws where they do, and returns a warning where they are too few to tell.
    /// </summary>
    public static Warning? Scale(JobPlan plan, PColumn column, ColumnTally counted)
    {
        if (!column.IsPositiveLogarithm || counted.Tested == 0 || counted.BelowATenth * 50 > counted.Tested)
            return null;

        // A plain p of 1e-8, read as a logarithm, would be a p-value that is 1 to eight digits.
        bool hasTinyValue = counted.Largest < 1 && (1 - counted.Largest) * counted.Tested < 0.01;
        if (
            column.Basis == ScaleBasis.Words
            || (column.Basis == ScaleBasis.KnownName && (counted.Tested >= EnoughToTell || hasTinyValue))
        )
            throw JobException.BadData(
                $"{plan.InputName}: {Wording.Quote(column.Name)} is named like a logarithm, but its values look like "
                    + "plain "
                    + "p-values: as logarithms, next to none would be below 0.1. "
                    + $"Give --scale p or --scale {column.ScaleName}."
            );
        return column.Basis == ScaleBasis.KnownName || (counted is { Tested: >= 200, BelowATenth: 0 })
            ? new Warning(
                "logarithms that look like plain p-values",
                $"{Wording.Quote(column.Name)} is read on the scale {column.ScaleName}, but gives next to no p below "
                    + "0.1. "
                    + "If it holds plain p-values, give --scale p."
            )
            : null;
    }

    /// <summary>A warning where the file's own adjusted values were made for another number of tests.</summary>
    public static Warning? NumberOfTests(JobPlan plan, int column, OwnAdjustment own, long tests, int families)
    {
        const string Kind = "adjusted values that imply another number of tests";
        if (plan.OwnAdjusted[column] is not { } name)
            return null;

        // Across several families, a p-value's rank in the file is not the one that the file's writer used.
        ImpliedTests? implied = own.ByBonferroni() ?? (families == 1 ? own.ByBenjaminiHochberg() : null);
        double each = (double)tests / Math.Max(1, families);
        if (implied is null && families == 1 && own.LeastTestsAbove(tests) is { } least)
            return new Warning(
                Kind,
                $"If the file's own {Wording.Quote(name)} is BH's, it implies at least {least:N0} tests, but "
                    + $"{tests:N0} are counted here. If rows were filtered out, the results are too small: "
                    + "give the number before the filter with --tests."
            );
        if (
            implied is null
            || implied.IsAbout(each)
            || implied.IsAbout(tests)
            || implied.IsAbout(tests * Harmonic.Number(tests))
        )
            return null;

        // Storey's q-value is BH times the share of true nulls, so it always implies fewer tests.
        if (implied.Count < each && (families > 1 || new ColumnName(name).Has("q qvalue")))
            return null;
        return new Warning(
            Kind,
            $"The file's own {Wording.Quote(name)} implies {(implied.IsExact ? "" : "about ")}{implied.Count:N0} "
                + "tests, "
                + $"but {each:N0} are counted here{(families > 1 ? " in the average family" : "")}. "
                + (
                    implied.Count > each
                        ? $"If rows were filtered out, the results are too small: give --tests {implied.Count}."
                        : "Its writer left some rows out, as DESeq2's independent filtering does, so the results "
                            + "differ from it."
                )
        );
    }
}
