using System.Text.RegularExpressions;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Finds the scale of a p column from its name, and checks that against its first values.</summary>
internal sealed partial class ScaleFinder(Roles roles, PColumnRequest request, Action<Warning> warn)
{
    private readonly Table table = roles.Table;
    private readonly MissingValues missing = new(request.Missing);

    /// <summary>
    /// The scales that a name may stand for, the likeliest first. None where it names an unknown base.
    /// </summary>
    public static PValueScale[] ScalesOf(string column, KnownColumn? known)
    {
        if (known is not null)
            return [known.Scale, .. known.OtherScales];
        var name = new ColumnName(column);
        string joined = string.Concat(name.Words);
        string factor = Factor().Match(column).Groups[1].Value;
        if (factor is not ("" or "1" or "10") || joined.Contains("log2p", StringComparison.Ordinal))
            return [];
        if (name.Has("phred") || (factor == "10" && joined.Contains("log10", StringComparison.Ordinal)))
            return [PValueScale.Phred];
        if (
            joined.Contains("log10", StringComparison.Ordinal)
            || column.Contains("mlogp", StringComparison.OrdinalIgnoreCase)
        )
            return [PValueScale.NegativeLog10, PValueScale.Log10];
        if (name.Has("ln"))
            return [PValueScale.Ln];
        bool isOfEffect = name.Has("fc fold or odds ratio cpm");
        return name.Has("log neglog nlog mlog lp") && !isOfEffect ? [] : [PValueScale.P];
    }

    /// <param name="index">The column.</param>
    /// <param name="known">Its entry in the table of formats, if it has one.</param>
    /// <param name="reason">Why it was chosen.</param>
    public PColumn For(int index, KnownColumn? known, string reason)
    {
        string name = table.Names[index];
        var column = new PColumn(table.UniqueName(index), PValueScale.P, reason)
        {
            Missing = missing,
            TakesBounds = request.TakesBounds == true,
            InfinityIsZero = table.Has("SNP") && table.Has("CHR"),
        };
        if ((request.Exponent ?? (request.Scale is null ? known?.Exponent : null)) is { } exponent)
            return column with { Exponent = table.Names[table.RequireNumbers(exponent, Setting.Exponent.Name)] };
        if (request.Scale is { } stated)
        {
            column = column with { Scale = stated, Reason = $"{reason}; the scale is given by {Setting.Scale}" };
            if (LogarithmBase.Problem(roles, column) is { } doubt)
                warn(new Warning(Concern.StatisticDisagrees, $"{Wording.Quote(name)}: {doubt}"));
            return column;
        }

        PValueScale[] scales =
            table.Stored is VcfTable && new ColumnName(name).Has("lp")
                ? [PValueScale.NegativeLog10]
                : ScalesOf(name, known);
        if (scales is [])
            return LogarithmBase.Shown(
                roles,
                column with
                {
                    Reason = $"{reason}; the file's statistic shows the scale",
                }
            )
                ?? throw Fault.Usage(
                    $"{Wording.Quote(name)} sounds like a logarithm, but of which base and sign? Give "
                        + $"{Setting.PColumn.With(table.NameToOffer(index))} {Setting.Scale} neglog10, or log10, ln, "
                        + "phred or p. Any other scale must be converted first."
                );
        using var sample = new TableSample(table, index);
        double[] values = Values(sample, index);
        column = column with { Scale = scales[0], Basis = known?.Basis ?? ScaleBasis.Words };
        if (Suggested(column.Scale, values) is { } other)
            column = JudgedByValues(column, other, scales[1..], values);
        if (LogarithmBase.Problem(roles, column) is { } fault)
            throw table.File.Bad($"column {Wording.Quote(name)}", fault);
        return column is { IsPositiveLogarithm: true, Basis: not ScaleBasis.Values } && roles.TestOf(column).IsConfirmed
            ? column with
            {
                Basis = ScaleBasis.Certain,
            }
            : column;
    }

    /// <summary>Whether most of a column's first values suit its name. A column without any is not ruled out.</summary>
    public bool CouldHoldP(TableSample sample, int index)
    {
        string name = table.Names[index];
        double[] values = Values(sample, index);
        int words = sample.CountWords(index);
        bool isPlain =
            request.Exponent is null
            && (request.Scale is { } stated ? [stated] : ScalesOf(name, KnownColumns.Of(name, table.Names)))
                is [PValueScale.P];
        int misfits = isPlain
            ? values.Count(value => value is < 0 or > 1 + Scales.RoundingSlack)
            : Math.Min(values.Count(value => value < 0), values.Count(value => value > 0));
        bool isFlag = isPlain && values is [_, ..] && values.All(double.IsInteger);
        return !isFlag && (words + misfits) * 4 <= words + values.Length;
    }

    /// <summary>
    /// The sign of logarithm that the values suggest, where too many do not fit a scale to be stray errors. Under the
    /// null, a tenth of -log10 p lie above 1.
    /// </summary>
    private static PValueScale? Suggested(PValueScale scale, double[] values)
    {
        int negative = values.Count(value => value < 0);
        int positive = values.Count(value => value > 0);
        int aboveOne = values.Count(value => value > 1 + Scales.RoundingSlack);
        return scale switch
        {
            PValueScale.Log10 or PValueScale.Ln => negative == 0 && positive >= 2 ? PValueScale.NegativeLog10 : null,
            _ when negative >= 2 && positive == 0 => PValueScale.Log10,
            PValueScale.P when negative == 0 && aboveOne >= Math.Max(5, values.Length / 25) =>
                PValueScale.NegativeLog10,
            _ => null,
        };
    }

    private double[] Values(TableSample sample, int index) =>
        Array.FindAll(sample.Values(index), value => !missing.IsNumber(value));

    /// <summary>
    /// Takes another scale that the name allows. Where it allows none, the values could be plain errors.
    /// </summary>
    private PColumn JudgedByValues(PColumn column, PValueScale suggested, PValueScale[] allowed, double[] values)
    {
        bool arePositive = suggested == PValueScale.NegativeLog10;
        if (Array.FindAll(allowed, scale => (scale == PValueScale.NegativeLog10) == arePositive) is not [var chosen])
        {
            double example = arePositive ? values.Max() : values.Min();
            throw table.File.Bad(
                $"column {Wording.Quote(column.Name)}",
                $"its values, such as {example}, do not fit the scale {column.ScaleName} and look like "
                    + (
                        !arePositive ? $"logarithms. If they are, give {Setting.Scale} log10 or {Setting.Scale} ln."
                        : example > 1 ? $"-log10 p. If they are, give {Setting.Scale} neglog10."
                        : $"-log10 p or plain p. Give {Setting.Scale} neglog10 or {Setting.Scale} p."
                    )
            );
        }
        warn(
            new Warning(
                Concern.GuessedScale,
                $"{Wording.Quote(column.Name)} is read on the scale {Scales.NameOf(chosen)}, as its values do not "
                    + $"fit {column.ScaleName}. {Setting.Scale} overrides this."
            )
        );
        return column with
        {
            Scale = chosen,
            Reason = $"{column.Reason}; the scale is judged by its values",
            Basis = ScaleBasis.Values,
        };
    }

    /// <summary>The 10 in -10*log10(p), or in X.10.log10.p. as R renames it. That in chr10_log10p is none.</summary>
    [GeneratedRegex(@"(?:^|[^\w]|minus_?|neg_?)(\d+)[\s*x×·._]*log", RegexOptions.IgnoreCase)]
    private static partial Regex Factor();
}
