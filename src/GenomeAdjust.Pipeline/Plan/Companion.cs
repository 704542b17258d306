using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>
/// Tables that a job scans beside its inputs, such as permuted runs. They have a plan and rows of their own, and are
/// read, chosen and grouped as the inputs are.
/// </summary>
/// <param name="NamedBy">The option that names them.</param>
/// <param name="Paths">Files, folders and globs.</param>
/// <param name="Reader">What takes more from their rows than the p-values.</param>
internal sealed record Companion(Option NamedBy, string[] Paths, Feature Reader)
{
    /// <summary>Each has a task to itself on a cluster, up to so many.</summary>
    public const int MostShards = 256;

    /// <summary>The columns that divide their groups further.</summary>
    public string[] AlsoBy { get; init; } = [];

    public bool PerFile { get; init; }

    /// <summary>The shared code calls any table an input, so its faults are told to be about these.</summary>
    public T Blame<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Fault fault) when (fault.GetType() == typeof(Fault))
        {
            throw new Fault(fault.Kind, $"In the files of {NamedBy}: {fault.Message}", fault);
        }
    }

    /// <summary>A stated scale is that of the real column, so under another name the scale is detected too.</summary>
    public JobOptions OptionsBeside(JobPlan job, InputSet files)
    {
        JobOptions options = job.Options;
        PColumn real = job.PColumns[0];
        Table first = job.Derived(
            Table.Open(files.Files[0].File, job.ReadSettings with { Warn = _ => { } }),
            isOptional: true
        );
        PColumnRequest request = options.PColumns with { Stated = options.PColumns.Stated.Within(first) };
        return new(Paths, Output: null, Methods: [])
        {
            PColumns = real.Columns.All(first.Has)
                ? request with
                {
                    Names = [real.Name],
                    Scale = real.Statistic is null ? real.Scale : null,
                    Statistic = real.Statistic,
                    Exponent = real.Exponent,
                }
                : request with
                {
                    Names = [],
                    Scale = null,
                    Statistic = null,
                    Exponent = null,
                },
            Reading = options.Reading,
            InvalidIsMissing = options.InvalidIsMissing,
            Where = [.. options.Where.Where(filter => !OnlyCutsOff(filter, real))],
            By = [.. options.By, .. AlsoBy],
            PerFile = PerFile,
            Strictness = options.Strictness,
            Features = options.Features.ShapingRows(Reader),
        };
    }

    /// <summary>A condition that drops the large p-values need not be met, and so nor need the column's name.</summary>
    private static bool OnlyCutsOff(RowFilter filter, PColumn p) =>
        filter is Comparison { ExcludesOneValue: false } comparison
        && p is { Statistic: null, Exponent: null }
        && Table.SameName(filter.Column, p.Name)
        && comparison.Operator[0] == (p.IsPositiveLogarithm ? '>' : '<');
}
