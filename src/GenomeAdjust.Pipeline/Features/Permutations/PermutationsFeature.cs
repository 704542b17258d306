using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Permutations;

/// <summary>Westfall and Young's method, which takes its null distribution from a table of permuted p-values.</summary>
internal sealed class PermutationsFeature(string file) : Feature
{
    private const string OneFamily = "The permutations describe one family";
    private static readonly Option Option = Option.Value(
        Topic.PermutationsAndSets,
        "--permutations",
        "FILE",
        "Permuted p-values, for westfall-young."
    );

    private static readonly Slot<int> Count = new("permutations");
    private static readonly Slot<double> Starts = new("interval-starts");
    private static readonly Slot<double> Ends = new("interval-ends");

    public static FeatureKind Kind { get; } = new([Option], Read);

    public override IEnumerable<string> FilesRead => [file];

    public override IEnumerable<Stage<ScannedRows>> StagesBefore =>
        [Stage.Once<ScannedRows>("permutations", ReadTable)];

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (options.IsGrouped || options.PColumns.Names.Count > 1)
            yield return $"{OneFamily}, so westfall-young cannot take groups or several p columns.";
        if (options.Find<GenomicControlFeature>() is not null)
            yield return "The permutations carry the same inflation as the data, so westfall-young cannot follow "
                + "--genomic-control.";
    }

    public override MethodSettings Configure(MethodSettings settings, ScannedRows rows) =>
        settings with
        {
            Permutations = new MinP(
                rows.Slots.Get(Starts).ToArray(),
                rows.Slots.Get(Ends).ToArray(),
                rows.Slots.Get(Count).Single()
            ),
        };

    private static PermutationsFeature? Read(Arguments given, JobOptions options)
    {
        bool isChosen = options.Methods.Any(chosen => chosen.Method == Method.Permutation);
        if (given.Text(Option) is { } file)
            return isChosen
                ? new(file)
                : throw Fault.Usage("--permutations is used by westfall-young alone. Add it to --method.");
        return isChosen
            ? throw Fault.Usage("westfall-young needs the permuted p-values. Give their file with --permutations.")
            : null;
    }

    private void ReadTable(ScannedRows rows)
    {
        if (rows.Plan.PColumns.Length > 1)
            throw Fault.Usage($"{OneFamily}. Choose one p column with -p.");
        MinP procedure = PermutationTable.Read(rows, file);
        rows.Slots.Put<double>(Starts, procedure.Starts);
        rows.Slots.Put<double>(Ends, procedure.Ends);
        rows.Slots.Put(Count, procedure.Permutations);
    }
}
