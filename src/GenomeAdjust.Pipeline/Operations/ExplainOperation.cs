using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Local;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>
/// A sorted family, and the working of each method on it. The first <paramref name="Shown"/> ranks are asked for.
/// </summary>
internal sealed record Explained(double[] Keys, long Tests, double Alpha, int Shown, Explanation[] Methods);

/// <summary>Works through methods on typed p-values, or on those of an input.</summary>
internal static class ExplainOperation
{
    private static readonly Option Typed = Option.Repeatable(
        Topic.Common,
        "--p",
        "0.01,0.04",
        "The p-values, in place of an input."
    );
    private static readonly Option Top = Option.Value(
        Topic.Common,
        "--top",
        "N",
        "How many ranks to show. [default: all that are typed, 20 of a file]"
    );

    public static Option[] Options =>
        [
            Typed,
            JobArguments.Methods,
            JobArguments.Alpha,
            JobArguments.Tests,
            EffectiveTestsFeature.Option,
            JobArguments.Pi0,
            JobArguments.Pi0Lambda,
            Top,
            .. ReadingArguments.All,
        ];

    public static Explained Run(Arguments given, JobContext context)
    {
        string[] inputs = given.Operands;
        string[] typed = given.Texts(Typed);
        if ((inputs.Length == 0) == (typed.Length == 0))
            throw Fault.Usage("Give either p-values with --p, or an input.");
        foreach (Method method in Method.Choices.Except(Method.All))
        {
            if (given.List(JobArguments.Methods).Any(method.IsCalled))
                throw Fault.Usage($"{method} counts permutations, and has no critical values to show.");
        }
        if (given.List(JobArguments.Methods).Any(Method.LocalFdr.IsCalled))
            throw Fault.Usage("lfdr comes from a density, and has no critical values to show.");
        JobOptions options = JobArguments.ReadWithoutOutput(given);
        EffectiveCount? effective = EffectiveTestsFeature.Read(given);
        if (effective is { Stated: null })
            throw Fault.Usage("explain shows one family, so --effective-tests must be a number.");
        if (options.AllMethods.SelectMany(options.Features.FaultsWith).FirstOrDefault() is { } misfit)
            throw Fault.Usage(misfit);

        double[] keys = typed.Length > 0 ? Parse(typed, options.PColumns) : Load(options, context);
        long tests = options.Tests ?? keys.Length;
        if (keys.Length == 0)
            throw Fault.BadData("There are no p-values to explain.");
        if (tests < keys.Length)
            throw Fault.Usage($"--tests is {tests}, but there are {keys.Length:N0} p-values.");
        if (
            options
                .Methods.Select(chosen => OptionRules.SizeFault(chosen.Method, tests))
                .FirstOrDefault(fault => fault is not null) is
            { } tooMany
        )
            throw Fault.Usage(tooMany);

        KeySort.SortInPlace(keys, new int[keys.Length]);
        var settings = new MethodSettings(options.Alpha)
        {
            Pi0 = options.Pi0,
            EffectiveTests = effective is null ? null : _ => effective.Stated!.Value,
        };
        int shown = (int)Math.Min(keys.Length, given.Whole(Top, 1, 100_000) ?? (typed.Length > 0 ? keys.Length : 20));
        return new(
            keys,
            tests,
            options.Alpha,
            shown,
            [.. options.Methods.Select(chosen => new Explanation(keys, tests, chosen.Method, settings))]
        );
    }

    private static double[] Load(JobOptions options, JobContext context)
    {
        using var plan = new JobPlan(options, context.Log);
        if (plan.PColumns.Length > 1)
            throw Fault.Usage("explain shows one family. Choose one p column with -p.");
        Announcement.Log(plan);
        return LoadedFamily.Read(plan, context.Cancellation);
    }

    private static double[] Parse(string[] typed, PColumnRequest request)
    {
        string[] words =
        [
            .. typed.SelectMany(list => list.Split([',', ' ', ';', '\n'], StringSplitOptions.RemoveEmptyEntries)),
        ];
        using var cells = new CellBuilder(Column.Text("--p"), words.Length);
        foreach (string word in words)
            cells.Add(Encoding.UTF8.GetBytes(word));
        double[] keys = new double[words.Length];
        long rounded = 0;
        new PColumn("--p", request.Scale ?? PValueScale.P, "")
        {
            Statistic = request.Statistic,
            TakesBounds = request.TakesBounds == true,
            Missing = new MissingValues(request.Missing),
        }.Read(cells.Cells, null, keys, ref rounded, (index, problem) =>
            throw Fault.BadData($"--p: {Wording.Quote(words[index])} {problem}")
        );
        return Array.FindAll(keys, key => !double.IsNaN(key));
    }
}
