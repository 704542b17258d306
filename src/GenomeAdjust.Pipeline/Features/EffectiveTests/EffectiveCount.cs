using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.EffectiveTests;

/// <summary>Gives the methods the number of independent tests in each family.</summary>
/// <param name="Stated">The number for every family.</param>
/// <param name="Column">Or else the column that holds it.</param>
internal sealed record EffectiveCount(double? Stated, NamedColumn? Column) : IAdjusts, IDescribes
{
    /// <summary>For a family without a number its size is taken, which is never less.</summary>
    MethodSettings IAdjusts.Configure(MethodSettings settings, ScannedRows rows) =>
        settings with
        {
            EffectiveTests = Stated is { } tests ? _ => tests : rows.CountsOfFamilies(),
        };

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary) =>
        json["family"]!["effective_tests"] = Stated is { } tests ? tests : (JsonNode)Column!.Name;

    void IDescribes.AddFamilyColumns(FamilyTable table, AdjustedRows rows, int column)
    {
        Round round = rows.Main[column];
        table.Number(
            "effective_tests",
            table.FollowNumbers(() =>
                round.Plan.Counts.Select((count, family) => round.Adjustment.Multiplier(family, count))
            )
        );
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new() { Passage = Passage.Size, Sentences = () => [Sentence] };

    private string Sentence =>
        Stated is { } tests
            ? $"The correction was for an effective number of {tests:#,0.###} independent tests."
            : "The correction was for each family's effective number of independent tests "
                + $"({Html.Clip(Column!.Name)}).";
}
