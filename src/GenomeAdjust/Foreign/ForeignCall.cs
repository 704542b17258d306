using GenomeAdjust.Numerics;

namespace GenomeAdjust.Foreign;

/// <summary>
/// The options of a call on arrays from C, Python or R. This is the one place that knows them: those languages pass
/// names and values, through the library or through the program's command <c>arrays</c>.
/// </summary>
internal static class ForeignCall
{
    public static ArrayCall Read(
        string methodName,
        int rows,
        ForeignArguments given,
        CancellationToken cancellation = default
    )
    {
        if (given.Text("language") is { } language)
            given.Language = Named("language", language, Enum.GetValues<Language>(), known => known.ToString());
        bool isBootstrap = given.Any("pi0") is "bootstrap";
        var options = new AdjustOptions
        {
            Scale = Named("scale", given.Text("scale") ?? "p", Enum.GetValues<PValueScale>(), Scales.NameOf),
            Tests = given.Count("tests"),
            Threads = int.CreateSaturating(given.Count("threads") ?? Environment.ProcessorCount),
            Alpha = given.Number("alpha") ?? AdjustOptions.Default.Alpha,
            Pi0 = isBootstrap ? null : given.Number("pi0"),
            Pi0Bootstrap = isBootstrap,
            Pi0Lambda = given.Number("pi0_lambda"),
            EffectiveTests = given.Number("effective_tests"),
            Weights = given.ForEachRow<double>("weights", rows),
            CancellationToken = cancellation,
        };
        Method method = Named("method", methodName, [.. Method.All, Method.PermutationFdr], known =>
            known.IsCalled(methodName) ? methodName : known.Name
        );
        var call = new ArrayCall(method, options)
        {
            Groups = given.ForEachRow<int>("by", rows),
            FilterBy = given.ForEachRow<double>("filter_by", rows),
            Learning = Learning(method, rows, given),
            Permuted = (given.Doubles("null"), given.Count("null_count")) switch
            {
                (null, null) => null,
                (_, null) => throw new ArgumentException("Say with null_count how many permuted runs null holds."),
                (var p, { } runs) => (
                    p ?? throw new ArgumentException("null_count needs null, the p-values of those runs."),
                    runs
                ),
            },
        };
        given.CheckAllAreKnown();
        return call;
    }

    /// <summary>Integers in weight_by are the numbers of categories.</summary>
    private static LearningDesign? Learning(Method method, int rows, ForeignArguments given) =>
        (given.Any("weight_by"), given.ForEachRow<int>("folds", rows)) switch
        {
            (null, null) => null,
            (null, _) => throw new ArgumentException("folds serve to learn weights, so they need weight_by."),
            (int[], var folds) => new()
            {
                Method = method,
                Categories = given.ForEachRow<int>("weight_by", rows),
                Folds = folds,
            },
            (_, var folds) => new()
            {
                Method = method,
                Covariate = given.ForEachRow<double>("weight_by", rows),
                Folds = folds,
            },
        };

    private static T Named<T>(string argument, string name, T[] all, Func<T, string> nameOf) =>
        Array.FindAll(all, known => nameOf(known) == name) is [var found, ..]
            ? found
            : throw new ArgumentException(
                $"{argument} must be one of {string.Join(", ", all.Select(nameOf))}, not '{name}'."
            );
}
