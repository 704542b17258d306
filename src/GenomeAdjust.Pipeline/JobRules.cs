using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline;

/// <summary>Refuses the combinations of options that have no sound meaning.</summary>
internal static class JobRules
{
    /// <summary>Returns the options with a name for each table that they imply and do not name.</summary>
    public static JobOptions Apply(JobOptions options)
    {
        if (Faults(options).FirstOrDefault(fault => fault is not null) is { } fault)
            throw JobException.Usage(fault);
        string Beside(string kind, string option) =>
            options.Output == "-"
                ? throw JobException.Usage($"With -o -, give {option} a file for the table of {kind}.")
                : $"{OutputFormat.Stem(Path.TrimEndingDirectorySeparator(options.Output))}.{kind}.tsv";
        return options with
        {
            GroupSummary =
                options.GroupSummary ?? (options.Across is null ? null : Beside("groups", "--group-summary")),
            SetSummary = options.SetSummary ?? (options.Sets is null ? null : Beside("sets", "--set-summary")),
        };
    }

    private static IEnumerable<string?> Faults(JobOptions o)
    {
        static string? If(bool condition, string fault) => condition ? fault : null;
        Method[] methods = [.. o.Methods.Select(chosen => chosen.Method)];
        bool permutes = methods.Contains(Method.Permutation);

        yield return If(
            o.Tests is not null && o.TestsColumn is not null,
            "--tests and --tests-column both give the family's size. Keep one."
        );
        yield return If(
            o.Pi0 is not null && !methods.Contains(Method.QValue) && o.Across?.Method != Method.QValue,
            "--pi0 is used by qvalue alone. Add it to --method."
        );
        yield return If(
            o.Across is not null && !o.IsGrouped,
            "--across corrects across groups. Name them with --by or --per-file."
        );
        yield return If(
            o.Groups is not null && o.Across is null,
            "--groups is the number of groups that --across corrects for. Give that too."
        );
        yield return If(
            o.Across?.Method == Method.Permutation,
            "--across cannot be westfall-young: the permutations are of rows, not of groups."
        );
        yield return If(
            o.SetSummary is not null && o.Sets is null,
            "--set-summary needs --sets, the column that names the sets."
        );
        yield return If(
            o.PColumns.Exponent is not null && o.PColumns.Names.Count > 1,
            "--exponent-column goes with a single --p-column."
        );
        yield return If(
            o.PColumns is { Exponent: not null, Scale: not (null or PValueScale.P) },
            "A mantissa with --exponent-column is on no other --scale."
        );
        yield return If(
            permutes && o.Permutations is null,
            "westfall-young needs the permuted p-values. Give their file with --permutations."
        );
        yield return If(
            !permutes && o.Permutations is not null,
            "--permutations is used by westfall-young alone. Add it to --method."
        );
        yield return If(
            permutes && (o.IsGrouped || o.PColumns.Names.Count > 1),
            "The permutations describe one family, so westfall-young cannot take groups or several p columns."
        );
        yield return If(
            permutes && o.GenomicControl,
            "The permutations carry the same inflation as the data, so westfall-young cannot follow --genomic-control."
        );
        if (o.Tests is { } tests)
        {
            foreach (Method method in methods)
                yield return OptionRules.SizeFault(method, tests);
        }
        if (o.Weights is null)
            yield break;
        foreach (Method method in methods)
            yield return OptionRules.WeightFault(method);
        yield return If(
            o.Sets is not null,
            "The bounds of --sets rest on Simes' test without weights. Leave out --weights."
        );
        yield return If(
            o.Across is not null,
            "With --weights no single threshold on raw p holds within a group, so --across cannot give one."
        );
    }
}
