using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Permutations;

/// <summary>Westfall and Young's method, which takes its null distribution from a table of permuted p-values.</summary>
internal static class PermutationsFeature
{
    private static readonly Option Option = Option.Value(
        Topic.PermutationsAndSets,
        "--permutations",
        "FILE",
        "Permuted p-values, for westfall-young."
    );

    public static FeatureKind Kind { get; } =
        new([Option], Read) { Assumes = Premise.OneFamily | Premise.OneColumn | Premise.UnchangedP };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        bool isChosen = options.Methods.Any(chosen => chosen.Method == Method.Permutation);
        if (given.Text(Option) is { } file)
            return isChosen
                ? new(new PermutationStage(file)) { FilesRead = [file] }
                : throw Fault.Usage("--permutations is used by westfall-young alone. Add it to --method.");
        return isChosen
            ? throw Fault.Usage("westfall-young needs the permuted p-values. Give their file with --permutations.")
            : null;
    }
}
