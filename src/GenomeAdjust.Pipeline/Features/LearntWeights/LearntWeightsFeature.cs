using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>Independent hypothesis weighting: the weights are learnt from a covariate, in each family.</summary>
internal static class LearntWeightsFeature
{
    private static readonly Option Covariate = Option.Value(
        Topic.Power,
        "--weight-by",
        "COLUMN",
        "Learn weights from this column of numbers or text (IHW), and then run bh or bonferroni."
    );

    private static readonly Option Folds = Option.Value(
        Topic.Power,
        "--folds",
        "COLUMN",
        "For --weight-by: a column whose value linked tests share. [default: the chromosome, or else the ids]"
    );

    public static FeatureKind Kind { get; } =
        new([Covariate, Folds], Read)
        {
            Does = Trait.Reranks | Trait.LearnsWeights,
            Assumes = Premise.EveryCovariate | Premise.SoleCovariate,
            DefaultMethods = ["bh"],
            MethodFault = method => LearningStudy.MethodFault(method) is { } fault ? $"{Covariate}: {fault}" : null,
        };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        if (given.Column(Covariate) is not { } covariate)
            return given.Has(Folds)
                ? throw Fault.Usage("--folds serves the weights of --weight-by. Give that too.")
                : null;
        if (options.Methods.DistinctBy(chosen => chosen.Method).Count() != 1)
            throw Fault.Usage("--weight-by learns the weights for one method. Give -m bh or -m bonferroni.");
        var columns = new LearningColumns(covariate, given.Column(Folds), Folds);
        return new(new LearningStages(columns), new LearningCheck(columns), new LearningAccount(columns))
        {
            ColumnsRead = [covariate.Name, .. given.Texts(Folds)],
            FavoursBy = [covariate],
            BytesPerThread = 24 << 20,
            BytesPerFamily = 64,
        };
    }
}
