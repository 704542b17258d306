using System.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection.Placing;

/// <summary>What the first rows show of the columns that may hold places. Without rows, nothing.</summary>
internal sealed class PlaceEvidence(Roles roles, int[] columns) : IDisposable
{
    /// <summary>Wider than any window in which cis effects are sought.</summary>
    private const double CisWindow = 1e7;

    private readonly TableSample? sample = TableSample.Try(roles.Table, [.. columns, .. Variants(roles)]);

    /// <summary>Whether a column holds ids such as chr1_13550_G_A.</summary>
    public bool HoldsPlaces(int column) =>
        roles.Table.Columns[column].Kind == Kind.Text
        && sample?.Texts(column) is { } texts
        && texts.Count(text => PlaceIn(text).Position >= 0) * 2 > texts.Length;

    /// <summary>
    /// Whether ids with the same positions have other chromosomes, or a variant that is listed for several genes
    /// changes its chromosome.
    /// </summary>
    public bool SpeaksAgainst(int chromosome, int position, int? ids)
    {
        if (sample is null)
            return false;
        (string? Chromosome, double Position)[] places = [.. Chromosomes(chromosome).Zip(sample.Numbers(position))];
        IEnumerable<bool> byIds = ids is { } column
            ? from pair in sample.Labels(column).Select(PlaceIn).Zip(places)
              where pair.First.Position == pair.Second.Position
              select AreSame(pair.First.Chromosome, pair.Second.Chromosome)
            : [];
        IEnumerable<bool> byRepeats =
            from variants in Variants(roles)
            from pair in sample.Labels(variants).Zip(places)
            where !NumberText.IsMissing(pair.First)
            group pair.Second.Chromosome by (pair.First, pair.Second.Position) into same
            where same.Count() > 1
            select same.All(name => AreSame(name, same.First()));
        return OftenFails([.. byIds]) || OftenFails([.. byRepeats]);
    }

    /// <summary>
    /// Tells those of some positions that are not the row's own: they change while its variant stays, or stay while it
    /// changes, as those of a gene or of a locus's lead do.
    /// </summary>
    public Func<int, bool> IsOfOtherThing(int[] positions)
    {
        if (sample is null || positions.Length < 2 || Variants(roles).ToArray() is not [var variants])
            return _ => false;
        double Agreement(int position)
        {
            (string Id, string Place)[] pairs =
            [
                .. sample
                    .Labels(variants)
                    .Zip(sample.Labels(position))
                    .Where(row => !NumberText.IsMissing(row.First) && !NumberText.IsMissing(row.Second))
                    .Distinct(),
            ];
            return Math.Min(pairs.DistinctBy(pair => pair.Id).Count(), pairs.DistinctBy(pair => pair.Place).Count())
                / (pairs.Length + 1e-9);
        }
        Dictionary<int, double> agreement = positions.ToDictionary(position => position, Agreement);
        return position => agreement[position] < 0.9 * agreement.Values.Max();
    }

    public bool Differ(int first, int second) =>
        sample is not null && OftenFails([.. Chromosomes(first).Zip(Chromosomes(second), AreSame)]);

    /// <summary>
    /// Whether the positions lie beyond the cis windows of the genes, which start in the first column.
    /// </summary>
    public bool AreFar(int position, int[] starts) =>
        sample is not null
        && starts.Except([position]).ToArray() is [var start, ..]
        && sample.Numbers(position).Zip(sample.Numbers(start)).Any(row => Math.Abs(row.First - row.Second) > CisWindow);

    public void Dispose() => sample?.Dispose();

    private static IEnumerable<int> Variants(Roles roles) =>
        roles.Ids.Select(id => id.Column).Where(index => roles.Names[index].Has(RoleNames.OfVariant)).Take(1);

    private static (string? Chromosome, double Position) PlaceIn(string id)
    {
        Locus locus = Locus.In(Encoding.UTF8.GetBytes(id));
        return (Chromosome.Name(Encoding.UTF8.GetString(locus.Chromosome)), locus.Position);
    }

    /// <summary>A missing name agrees with any.</summary>
    private static bool AreSame(string? first, string? second)
    {
        static string Canonical(string name) => Chromosome.InHumans(name) ?? Chromosome.Holder(name);
        return first is null || second is null || Canonical(first) == Canonical(second);
    }

    /// <summary>A few variants move to another chromosome between builds.</summary>
    private static bool OftenFails(bool[] checks) => checks.Count(passes => !passes) * 50 > checks.Length;

    private IEnumerable<string?> Chromosomes(int column) =>
        sample!.Labels(column).Select(text => Chromosome.Name(text));
}
