using System.Globalization;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.EffectiveTests;

/// <summary>
/// The number of independent tests in a family, which Bonferroni and Šidák take in place of its size.
/// </summary>
/// <param name="stated">The number for every family.</param>
/// <param name="column">Or else the column, of the group table or of the inputs, that holds it.</param>
internal sealed class EffectiveTestsFeature(double? stated, NamedColumn? column) : Feature
{
    public static readonly Option Option = Option.Value(
        Topic.Gwas,
        "--effective-tests",
        "M|COLUMN",
        "Correct for so many independent tests, by bonferroni (the default then) or sidak. 1e6 gives 5e-8."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, _) => Read(given)) { DefaultMethods = ["bonferroni"] };

    public double? Stated => stated;

    public NamedColumn? Column => column;

    public override IEnumerable<string> Faults(JobOptions options)
    {
        foreach (
            string fault in options.Methods.Select(chosen => OptionRules.EffectiveFault(chosen.Method)).OfType<string>()
        )
            yield return $"--effective-tests: {fault}";
        if (options is { EffectiveColumn: not null, TestsColumn: not null })
            yield return "--tests-column and --effective-tests cannot both name a column of the inputs. Keep one.";
    }

    public override JobOptions Settle(JobOptions options, Surroundings surroundings) =>
        column is null || GroupTableFeature.TableOf(options) is { EffectiveTests: not null }
            ? options
            : options with
            {
                EffectiveColumn = column,
            };

    public override MethodSettings Configure(MethodSettings settings, ScannedRows rows) =>
        settings with
        {
            EffectiveTests = OfFamily(rows),
        };

    /// <summary>NaN or 0 for a family that has none. Its size is taken then, which is never less.</summary>
    private Func<int, double> OfFamily(ScannedRows rows)
    {
        if (stated is { } tests)
            return _ => tests;
        if (GroupTableFeature.TableOf(rows.Options) is not { EffectiveTests: { } listed } table)
            return rows.Stated;
        int[] groups = table.GroupOfEachFamily(rows);
        return family => family < groups.Length && groups[family] >= 0 ? listed[groups[family]] : double.NaN;
    }

    public override void AddToSummary(JsonObject json, JobSummary summary) =>
        json["family"]!["effective_tests"] = stated is { } tests ? tests : (JsonNode)column!.Name;

    private static EffectiveTestsFeature? Read(Arguments given) =>
        given.Text(Option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Number | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out _)
            ? new(given.Number(Option, OptionRules.IsEffectiveTests, "a number from 1 to 2^53, or a column"), null)
        : new(null, given.Column(Option));
}
