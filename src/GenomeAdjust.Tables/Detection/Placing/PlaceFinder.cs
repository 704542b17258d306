using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection.Placing;

/// <summary>
/// Finds the place of a table's rows. Where it pairs variants with genes, that is the place of the variant, and the
/// chromosome must be the one that goes with the position.
/// </summary>
/// <param name="roles">The table.</param>
/// <param name="isInFolder">Whether the name of its folder gives a chromosome.</param>
internal sealed class PlaceFinder(Roles roles, bool isInFolder)
{
    private const int MostOfARole = 6;
    private readonly Table table = roles.Table;
    private readonly StatedRoles stated = roles.Stated;

    /// <summary>Otherwise a column snp_pos may be that of a variant near the row's own site.</summary>
    private readonly bool listsVariants = roles.Ids.Any(id => roles.Names[id.Column].Has(RoleNames.OfVariant));

    private enum Owner
    {
        Variant,
        Unsaid,
        Feature,
    }

    /// <summary>Null where the table has none. Throws where it lacks a column that the user names.</summary>
    public PlaceColumns? Find()
    {
        if (stated.IsNone(ColumnRole.Position))
            return null;
        if (
            !stated.Has(ColumnRole.Position)
            && !stated.Has(ColumnRole.Chromosome)
            && PeakFiles.PColumn(table) is not null
        )
        {
            const string AsBed = "its place in a BED file";
            return new(new(ColumnRole.Position, 1, AsBed), new(ColumnRole.Chromosome, 0, AsBed)) { AreRanges = true };
        }
        int[] chromosomes = Chromosomes();
        int[] positions = stated.In(table, ColumnRole.Position) is { } given
            ? [given.Column]
            : Named(RoleNames.Positions, Role.Position);
        int[] starts = [.. RoleNames.Find(RoleNames.Starts, table.Names).Intersect(roles.Numeric).Take(1)];
        int[] ids = IdColumns();
        int[] ofFeatures =
        [
            .. roles
                .Numeric.Where(index =>
                    OwnerOf(index) == Owner.Feature && roles.Names[index].Has("start pos position bp tss")
                )
                .Take(1),
        ];
        using var evidence = new PlaceEvidence(roles, [.. positions, .. chromosomes, .. ids, .. starts, .. ofFeatures]);
        positions = [.. positions.OrderBy(evidence.IsOfOtherThing(positions))];
        int? ofIds = ids.Cast<int?>().FirstOrDefault(index => evidence.HoldsPlaces(index!.Value));
        if (positions is [var first, ..] && evidence.HoldsPlaces(first))
            return Ids(first);
        bool hasChromosome = chromosomes is not [] || isInFolder;
        bool mayUseIds = ofIds is not null && !stated.Has(ColumnRole.Position);

        // Ids hold base pairs, and so are better than kilobases. A variant's are better than a gene's position.
        if (
            mayUseIds
            && (
                positions is []
                || !hasChromosome
                || UnitOf(positions[0]) != 1
                || (OwnerOf(positions[0]) == Owner.Feature && OwnerOf(ofIds!.Value) == Owner.Variant)
            )
        )
            return Ids(ofIds!.Value);
        if (
            !hasChromosome
            || positions.Concat(starts).ToArray() is not [var position, ..]
            || !table.Columns[position].HoldsNumbers
        )
            return null;

        PlaceColumns place = new(
            stated.In(table, ColumnRole.Position)
                ?? new(ColumnRole.Position, position, Assigned.ByName + UnitWords(position))
        )
        {
            AreRanges = positions is [],
            Unit = UnitOf(position),
        };
        if (chromosomes is [])
            return place;
        if (stated.Has(ColumnRole.Chromosome))
            return place with { Chromosome = stated.In(table, ColumnRole.Chromosome) };
        place = Paired(place, chromosomes, positions, evidence, ofIds, [.. ofFeatures, .. starts]);
        return place.Doubt is not null && mayUseIds ? Ids(ofIds!.Value) : place;
    }

    /// <summary>Adds the likeliest chromosome that the rows do not speak against.</summary>
    private PlaceColumns Paired(
        PlaceColumns place,
        int[] chromosomes,
        int[] positions,
        PlaceEvidence evidence,
        int? ids,
        int[] starts
    )
    {
        int position = place.Position.Column;
        bool HasSameWords(int chromosome) => roles.Names[chromosome].Test == roles.Names[position].Test;

        // Beside POS, the chromosome CHR_SNP is the variant's, unless it has a position of its own.
        bool IsOwn(int chromosome) =>
            HasSameWords(chromosome)
            || (
                OwnerOf(chromosome) == Owner.Variant
                && OwnerOf(position) != Owner.Feature
                && !positions.Any(other => roles.Names[other].Test == roles.Names[chromosome].Test)
            );
        int[] ranked = [.. chromosomes.OrderBy(index => (!IsOwn(index), OwnerOf(index), !HasSameWords(index)))];
        int[] possible = [.. ranked.Where(index => !evidence.SpeaksAgainst(index, position, ids))];
        int chosen = possible is [var best, ..] ? best : ranked[0];
        bool isOfOther =
            OwnerOf(position) == Owner.Variant && !IsOwn(chosen)
            || (OwnerOf(chosen) == Owner.Feature && OwnerOf(position) != Owner.Feature);
        string? doubt =
            possible is [] ? "the variants' ids show other chromosomes"
            : isOfOther && evidence.AreFar(position, starts)
                ? "the variants lie far from their genes, and may be on other chromosomes"
            : possible
                .Skip(1)
                .Any(other =>
                    (!IsOwn(chosen) || roles.Names[other].Test == roles.Names[chosen].Test)
                    && evidence.Differ(chosen, other)
                )
                ? "another column has other chromosomes"
            : null;
        return place with
        {
            Chromosome = new(
                ColumnRole.Chromosome,
                chosen,
                chromosomes is [_] || doubt is not null
                    ? Assigned.ByName
                    : $"its name, and it goes with {Wording.Quote(table.Names[position])}"
            ),
            Doubt = doubt is null
                ? null
                : $"{Wording.Quote(table.Names[chosen])} may not be the chromosome of "
                    + $"{Wording.Quote(table.Names[position])}: {doubt}. Settle it with one of: "
                    + StatedRoles.Options(ColumnRole.Chromosome, ranked.Select(table.NameToOffer)),
        };
    }

    private PlaceColumns Ids(int column) =>
        new(
            stated.In(table, ColumnRole.Position)
                ?? new(ColumnRole.Position, column, "its values are ids that hold a chromosome and a position")
        )
        {
            AreIds = true,
        };

    private int[] Chromosomes() =>
        !stated.Has(ColumnRole.Chromosome) ? Named(RoleNames.Chromosomes, Role.Chromosome)
        : stated.NameFor(ColumnRole.Chromosome) is not { } name || (isInFolder && table.Find(name) is null) ? []
        : [stated.In(table, ColumnRole.Chromosome)!.Column];

    /// <summary>
    /// The usual names, and then those with further words, such as hm_chrom or pos_b37. In n_pos and pos|score it means
    /// "positive", and centimorgans are no distance in base pairs.
    /// </summary>
    private int[] Named(string usual, Role role) =>
        [
            .. RoleNames
                .Find(usual, table.Names)
                .Concat(
                    table.PlainColumns.Where(index =>
                        roles.Names[index].Role == role
                        && !roles
                            .Names[index]
                            .Has("n num count score rank lfc length len size distance dist frac cm morgans genetic")
                    )
                )
                .Intersect(table.PlainColumns)
                .OrderBy(index =>
                    (OwnerOf(index) == Owner.Variant && !listsVariants ? Owner.Unsaid : OwnerOf(index), UnitOf(index))
                )
                .Take(MostOfARole),
        ];

    private int[] IdColumns() =>
        [
            .. table
                .PlainColumns.Where(index => table.Columns[index].Kind == Kind.Text)
                .Where(index =>
                    index == 0
                    || roles.Ids.Any(id => id.Column == index)
                    || roles.Names[index].Role is Role.Identifier or Role.Chromosome or Role.Position
                    || roles.Names[index].Has("locus location region cptid chrpos")
                )
                .OrderBy(OwnerOf)
                .Take(MostOfARole),
        ];

    private Owner OwnerOf(int column) =>
        roles.Names[column].Has(RoleNames.OfVariant) ? Owner.Variant
        : roles.Names[column].Has(RoleNames.OfFeature) ? Owner.Feature
        : Owner.Unsaid;

    private double UnitOf(int column) =>
        roles.Names[column].Has("kb kbp kilobases") ? 1e3
        : roles.Names[column].Has("mb mbp megabases") ? 1e6
        : 1;

    private string UnitWords(int column) =>
        UnitOf(column) == 1 ? "" : $", which gives units of {UnitOf(column):N0} base pairs";
}
