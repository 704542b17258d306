using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>Says where the new columns come from.</summary>
internal sealed class ExtractAccount(Extraction[] all) : IDescribes
{
    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new()
        {
            Passage = Passage.Preparation,
            Sentences = () =>
                all.Select(one =>
                    $"The column {Html.Clip(one.Name)} was extracted from {Html.Clip(one.Source.Name)} by the pattern "
                    + $"{Html.Clip($"{one.Pattern}")}."
                ),
        };
}
