using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Rows;
using static GenomeAdjust.Pipeline.Drawing.Html;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The families that stand out, which the plots would hide by pooling them with all others.</summary>
internal static class FamilyTables
{
    private const int Shown = 10;

    /// <summary>
    /// With independent null tests, the standard error of ln λ is this over the root of their number.
    /// </summary>
    private const double ErrorOfLogLambda = 2.33;

    public static Html Draw(ColumnView view)
    {
        if (view.Job.Families < 2)
            return Nothing;
        Family[] busiest =
        [
            .. All(view)
                .Where(family => family.Discoveries > 0)
                .OrderByDescending(family => family.Discoveries)
                .Take(Shown),
        ];
        Family[] extreme =
        [
            .. All(view)
                .Where(family => !double.IsNaN(family.Lambda))
                .OrderByDescending(family => family.Excess)
                .Take(Shown),
        ];
        int[] shown = [.. busiest.Concat(extreme).Select(family => family.Number)];
        Dictionary<int, string> names = view.Rows.NamesOfFamilies(shown);
        string method = view.Summary.Results.First().Method.Title;

        Html List(string title, Family[] families, string note) =>
            families is []
                ? Nothing
                : Tag(
                    "div",
                    Tag("h3", title),
                    Table(
                        "families",
                        ["family", "tests", "discoveries", "λ"],
                        families.Select(family =>
                            (Html[])
                                [
                                    Clip(names[family.Number], 40),
                                    $"{family.Tests:N0}",
                                    $"{family.Discoveries:N0}",
                                    Numbers.Fixed(family.Lambda, 3),
                                ]
                        )
                    ),
                    Tag("p class='note'", note)
                );

        return Tag(
            "div class='plots'",
            List("Families with the most discoveries", busiest, $"By {method}."),
            List(
                "Families with the most extreme λ",
                extreme,
                "Ranked by the distance of λ from 1, less what chance allows for the number of tests."
                    + view.Deflation switch
                    {
                        null => "",
                        { StatedLambda: null, Name: var name } => $" λ is this column's, before {name}.",
                        { Name: var name } => $" λ is that after {name}.",
                    }
            )
        );
    }

    /// <summary>There may be millions, so they are read anew for each table.</summary>
    private static IEnumerable<Family> All(ColumnView view)
    {
        (AdjustedRows rows, int column) = (view.Rows, view.Summary.Index);
        Round round = rows.Main[column];
        IEnumerable<long> discoveries = rows.Plan.Study?.Results(rows, column, rows.Plan.Deciding.First()) is { } groups
            ? Enumerable
                .Range(0, rows.Families)
                .Select(groups.Grouping.Of)
                .Select(group => group < 0 ? 0 : groups.Significant[group].Count)
            : round.MethodOutcomes(0).Select(outcome => outcome.Discoveries);
        IEnumerable<double> lambdas = view.Deflation is { StatedLambda: null } control
            ? control.Lambdas()
            : round
                .FamilyOutcomes()
                .Select(family => round.Adjustment.RanksPValues && view.HasMeasuredBulk ? family.Lambda : double.NaN);
        return discoveries
            .Zip(lambdas)
            .Select(
                (found, family) =>
                    new Family(
                        family,
                        round.Adjustment.Tests(family, round.Plan.Counts[family]),
                        found.First,
                        found.Second
                    )
            );
    }

    private readonly record struct Family(int Number, long Tests, long Discoveries, double Lambda)
    {
        /// <summary>
        /// How far ln λ lies from 0, less three standard errors. λ itself would list only the smallest families.
        /// </summary>
        public double Excess =>
            Math.Min(Math.Abs(Math.Log(Lambda)), Math.Log(100)) - 3 * ErrorOfLogLambda / Math.Sqrt(Tests);
    }
}
