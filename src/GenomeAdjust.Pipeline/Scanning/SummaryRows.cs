using System.Text;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>
/// Rows that combine other rows of the same table, as SAIGE-GENE+'s Cauchy rows combine the masks of a gene. Pooled
/// with
/// those, they count the same evidence twice.
/// </summary>
/// <param name="Column">The column that marks them.</param>
/// <param name="Mark">Its value in the first of them.</param>
/// <param name="Count">How many of the tests are such rows.</param>
internal sealed record SummaryRows(string Column, string Mark, long Count)
{
    private static readonly string[] Marks =
        "Cauchy ACAT ACAT-O GENE_P combined meta meta-analysis overall pooled omnibus total".Split(' ');

    /// <summary>The columns that say what kind of test a row is.</summary>
    public static string[] Columns { get; } = ["Group", "mask", "annotation", "method", "study", "cohort", "TEST"];

    public static bool IsMark(ReadOnlySpan<byte> value)
    {
        foreach (string mark in Marks)
        {
            if (Ascii.EqualsIgnoreCase(value, mark))
                return true;
        }
        return false;
    }

    public static SummaryRows? Sum(SummaryRows? first, SummaryRows? second) =>
        first is null || second?.Column != first.Column
            ? first ?? second
            : first with
            {
                Count = first.Count + second.Count,
            };

    public Warning AsWarning() =>
        new(
            "summary rows",
            $"{Wording.Count(Count, "row has", "rows have")} {Wording.Quote(Mark)} in {Wording.Quote(Column)}. Such "
                + "rows combine others, so pooling them with those counts the same evidence twice. Choose them with "
                + $"{Wording.Options("--where", [$"{Column}={Mark}"])}, or keep the kinds apart with "
                + $"{Wording.Options("--by", [Column])}."
        );
}
