using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// Chooses the p columns: as named, by the name that a known tool uses, or as the only one that fits.
/// </summary>
internal sealed class Detector(Roles roles, PColumnRequest request, Action<Warning> warn)
{
    private const int MostCheckedForDigits = 4;
    private readonly Table table = roles.Table;
    private readonly ScaleFinder scales = new(roles, request, warn);
    private readonly StatisticFinder statistics = new(roles, request, warn);
    private readonly TwinFinder twins = new(roles);
    private readonly PCandidates candidates = new(roles, request);

    /// <summary>The names of the columns that can hold numbers. The others are blank here.</summary>
    private readonly string[] names = [.. roles.Table.Columns.Select(column => column.HoldsNumbers ? column.Name : "")];

    /// <summary>The columns that the user's patterns match in this table.</summary>
    public IEnumerable<string> Matched() =>
        request
            .Names.Where(name => ColumnPattern.IsPattern(name, table.Names))
            .SelectMany(pattern => ColumnPattern.Expand(pattern, roles, warn), (_, index) => table.UniqueName(index));

    public PColumn[] Choose() => OwnAdjusted.AddTo(WithSteps(Columns()), roles);

    private PColumn[] Columns()
    {
        if (table.Stored is VcfTable vcf && request is { Names: [] or ["LP"], Statistic: null })
            return [.. vcf.Studies.Select(Study)];
        PColumn[] chosen = request.Names is []
            ? [Detect()]
            : [.. request.Names.SelectMany(Named).DistinctBy(column => column.Name)];
        foreach (PColumn column in request.Names is [] || chosen.Length > MostCheckedForDigits ? [] : chosen)
        {
            if (twins.FinerThan(column) is { } finer)
                warn(finer);
        }
        HashSet<string?> used = [.. chosen.SelectMany(column => column.Columns.Append(column.Twin?.Name))];
        int[] others =
        [
            .. candidates.NamedLikeP.Where(index =>
                !used.Contains(names[index]) && !chosen.Any(column => table.Find(column.Name) == index)
            ),
        ];
        if (request is { Names: [], Statistic: null } && OtherTests(chosen[0], others) is { } warning)
            warn(warning);
        string[] otherNames = [.. others.Select(index => table.Titles is [] ? names[index] : table.NameToOffer(index))];
        return [.. chosen.Select(column => column with { OtherTests = otherNames })];
    }

    /// <summary>Where the user takes bounds for values, a 0 among coarse steps is such a bound.</summary>
    private PColumn[] WithSteps(PColumn[] columns)
    {
        if (request.TakesBounds != true)
            return columns;
        PColumn[] stepped = Array.ConvertAll(columns, column =>
            roles.StepsOf(column, columns) is { MayHaveZeros: true } steps
                ? column with
                {
                    Steps = steps.Count,
                }
                : column
        );
        foreach (long steps in stepped.Select(column => column.Steps).OfType<long>().Distinct())
            warn(
                new(
                    Concern.Bounds,
                    $"The p-values come in steps of 1/{steps}, so a 0 is only a bound. Each k/{steps} counts "
                        + $"as (k + 1)/{steps + 1}, as is right for permutations."
                )
            );
        return stepped;
    }

    private PColumn Study(string study) =>
        new($"{study}_LP", request.Scale ?? PValueScale.NegativeLog10, "the LP field of a GWAS-VCF study")
        {
            Missing = new MissingValues(request.Missing),
            TakesBounds = request.TakesBounds == true,
        };

    private IEnumerable<PColumn> Named(string name)
    {
        if (!ColumnPattern.IsPattern(name, table.Names))
            return [Named(name, $"named by {Setting.PColumn.Name}")];
        return request.Exponent is not null
            ? throw Fault.Usage($"{Setting.Exponent.Name} goes with a single column, and not with a pattern.")
            : ColumnPattern
                .Expand(name, roles, warn)
                .Select(index => Named(table.UniqueName(index), $"it matches {Wording.Quote(name)}"));
    }

    private PColumn Named(string name, string reason)
    {
        int index = table.RequireNumbers(name, Setting.PColumn.Name);
        PColumn column =
            request.Statistic is { } stated ? statistics.For(index, stated, reason)
            : index == PeakFiles.PColumn(table) ? Peaks(index, reason)
            : statistics.NamedZ(index, reason) ?? scales.For(index, KnownColumns.Of(names[index], table.Names), reason);

        // Its results are called by the title that the user has called it by.
        return table.Titles is not [] && Table.SameName(name, table.NameToOffer(index))
            ? column with
            {
                Name = table.NameToOffer(index),
            }
            : column;
    }

    private PColumn Detect() =>
        request.Statistic is { } stated ? statistics.Stated(stated)
        : PeakFiles.PColumn(table) is { } index ? Peaks(index, "its place in ENCODE's formats for peaks")
        : KnownColumns.Ranked(names) is [_, ..] ranks ? Uncontested(WithTwin(BestKnown(ranks)))
        : names is ["0"] or ["", "0"] ? scales.For(names.Length - 1, null, "the only column")
        : Guess();

    private PColumn Peaks(int index, string reason)
    {
        var peaks = new ScaleFinder(roles, request with { Missing = [.. request.Missing, PeakFiles.NoValue] }, warn);
        return peaks.For(index, new KnownColumn([], PValueScale.NegativeLog10, "MACS"), reason);
    }

    private PColumn BestKnown(List<Candidate[]> ranks)
    {
        // A tool may write a column that it has not filled, such as GWAS-SSF's logarithm or a conditional test.
        if (ranks is [[var first], [var second, ..], ..] && IsEmpty(first) && !IsEmpty(second))
            (ranks[0], ranks[1]) = (ranks[1], ranks[0]);
        Candidate[] best = ranks[0];
        if (best.Length > 1 && candidates.Fitting([.. best.Select(candidate => candidate.Index)]) is [_, ..] fitting)
            best = [.. best.Where(candidate => fitting.Contains(candidate.Index))];
        if (best is not [var winner])
            throw candidates.Several(best.Select(candidate => candidate.Index));

        PColumn chosen = scales.For(winner.Index, winner.Known, $"the name used by {winner.Known.Writers}");
        return
            ranks is [_, [var other], ..]
            && winner.Known.Rank != Rank.Refined
            && (winner.Known.Scale == PValueScale.P) != (other.Known.Scale == PValueScale.P)
            && (chosen.Exponent ?? other.Known.Exponent) is null
            && request.Scale is null
            ? twins.Join(
                chosen,
                new PColumn(names[other.Index], other.Known.Scale, $"the name used by {other.Known.Writers}")
                {
                    Missing = chosen.Missing,
                    TakesBounds = chosen.TakesBounds,
                }
            )
            : chosen;
    }

    private PColumn WithTwin(PColumn column) => request.Scale is null ? twins.WithTwin(column) : column;

    /// <summary>A known name does not outweigh a statistic that contradicts its column and gives another.</summary>
    private PColumn Uncontested(PColumn known)
    {
        int own = known.IndexesIn(table)[0];
        int[] others = [.. candidates.Tests.Where(index => index != own && names[index] != known.Twin?.Name)];
        if (others is [] || roles.Names[own].Kind != TestKind.Ordinary || !roles.TestOf(known).IsContradicted)
            return known;
        TestStatistic[] statistic = [roles.TestOf(known).Samples[0].Statistic];
        int[] given =
        [
            .. others.Where(index =>
                StatisticSample.Of(table, candidates.AsPlain(index), statistic) is [{ Gives: true }]
            ),
        ];
        return given is []
            ? known
            : throw Fault.Usage(
                $"{table.File.Name}: {Wording.Quote(known.Name)} is named like the p-value, but the file's own "
                    + $"{statistic[0].Describe(table)} gives {Wording.Quote(names[given[0]])}. Choose one: "
                    + Setting.PColumn.With(table.NameToOffer(given[0]), table.NameToOffer(own))
            );
    }

    /// <summary>For a table in which no column has a known name.</summary>
    private PColumn Guess()
    {
        const string Reason = "the only column that is named and valued like a p-value";
        int[] tests = candidates.Tests;
        if (tests is [])
            return LoneZ() ?? throw candidates.NoneFound();
        int[] plain = [.. tests.Where(index => ScaleFinder.ScalesOf(names[index], null) is [PValueScale.P])];
        if (tests.Length > 2 || (tests.Length == 2 && plain is []))
            throw candidates.Several(tests);
        int chosen = plain is [var first, ..] ? first : tests[0];
        PColumn column = WithTwin(scales.For(chosen, null, Reason));
        if (tests.Any(index => index != chosen && names[index] != column.Twin?.Name))
            throw candidates.Several(tests);
        if (roles.Names[chosen].Kind == TestKind.Ordinary && roles.TestOf(column).LoneContradiction() is { } statistic)
            throw candidates.Contradicted(chosen, statistic);
        if (roles.TestOf(column).IsConfirmed)
            return column with { Reason = $"{column.Reason}, and the file's statistic gives it" };
        if (!roles.Names[chosen].SpellsOutP || candidates.Fitting(candidates.NamedLikeP).Length > tests.Length)
            warn(
                new Warning(
                    Concern.GuessedColumn,
                    $"{Wording.Quote(names[chosen])} is taken for the p-value: no known tool uses that name, but no "
                        + "other column is named and valued like a test's. "
                        + $"{Setting.PColumn.With(names[chosen])} confirms it."
                )
            );
        return column;
    }

    /// <summary>
    /// The only z of a table without p-values. Further words in its name leave its meaning open, unless the table's
    /// p-values are all of checks, so that this must be its test.
    /// </summary>
    private PColumn? LoneZ()
    {
        if (
            statistics.LoneZ is not { } z
            || !candidates.CouldBeZ(z)
            || candidates.Following(new(Role.Z, [z])) is not []
        )
            return null;
        if (candidates.NamedLikeP.Any(index => roles.Names[index].Kind != TestKind.Quality))
            return null;
        if (roles.Names[z] is { Role: Role.Z, Test: "" })
            return statistics.For(z, StatisticScale.Z, "the only z, in a table without p-values");
        if (candidates.NamedLikeP is [] || roles.Names[z].Kind != TestKind.Ordinary)
            return null;
        string checks = OtherTest.List(candidates.NamedLikeP.Select(index => names[index]));
        warn(
            new Warning(
                Concern.GuessedColumn,
                $"{Wording.Quote(names[z])} is read as a two-sided z, since {checks} tests no finding. "
                    + $"{Setting.PColumn.With(names[z])} confirms it."
            )
        );
        return statistics.For(z, StatisticScale.Z, "the only z, in a table whose p-values are checks of quality");
    }

    /// <summary>Which of several tests is wanted depends on the study, so the choice must not pass unseen.</summary>
    private Warning? OtherTests(PColumn column, int[] others) =>
        others is [_, ..]
        // In a table with a row for each gene, no other column could be meant: the nominal p is the least of many.
        && !(
            new ColumnName(column.Name).Kind == TestKind.Permutation
            && KnownColumns.Of(column.Name, names) is { Rank: Rank.Refined }
        )
        && (
            others
                .Select(index => roles.Names[index])
                .Append(new(column.Name))
                .Any(name => name.Kind is TestKind.Conditional or TestKind.Permutation) || HasRival(column, others)
        )
            ? new(
                Concern.OtherTests,
                $"{OtherTest.Describe(new(column.Name))} is adjusted, but the file also holds "
                    + $"{OtherTest.List(others.Select(index => names[index]))}. {Setting.PColumn} settles "
                    + "which is meant."
            )
            : null;

    /// <summary>
    /// Anyone may call a column P, so a known name does not show that another column's test is the lesser one. The
    /// file's statistic does, where it gives the chosen column and has nothing to do with the other. A name that
    /// extends the chosen one, as Pvalue_Burden does, is that of a part or a variant of the same test.
    /// </summary>
    private bool HasRival(PColumn column, int[] others) =>
        KnownColumns.Of(column.Name, names) is { LeadsOtherTests: false }
        && candidates
            .Fitting([
                .. others.Where(index =>
                    roles.Names[index].Kind == TestKind.Ordinary
                    && KnownColumns.Of(names[index], names) is null
                    && (
                        column.Name.Length == 1
                        || !names[index].StartsWith(column.Name, StringComparison.OrdinalIgnoreCase)
                    )
                ),
            ])
            .Any(index => !IsUnrelated(index, roles.TestOf(column)));

    /// <summary>
    /// Whether a p column has no statistic of its own, and does not follow that which gives the chosen one.
    /// </summary>
    private bool IsUnrelated(int index, TestColumns chosen) =>
        chosen.IsConfirmed
        && roles.TestOf(candidates.AsPlain(index)).Samples is [_, ..] samples
        && samples.All(sample =>
            !sample.Orders && roles.Names[sample.Statistic.Columns[0]].Test != roles.Names[index].Test
        );

    private bool IsEmpty(Candidate candidate)
    {
        using var sample = new TableSample(table, candidate.Index);
        return sample.Values(candidate.Index) is [];
    }
}
