using System.Text;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Placing;

/// <summary>The columns of chromosome and position, as far as the user names them.</summary>
internal sealed record StatedPlaces(string? Chromosome, string? Position)
{
    public static StatedPlaces None { get; } = new(null, null);
}

/// <summary>The columns of an input that say where a row lies in the genome.</summary>
/// <param name="Position">The column of positions, or that of ids which hold the chromosome too.</param>
/// <param name="Chromosome">The column of chromosomes, if there is one.</param>
/// <param name="InFolder">The chromosome of all rows, where the input's folder names it.</param>
internal sealed record PlaceColumns(int Position, int? Chromosome = null, string? InFolder = null)
{
    private const int MostIdColumns = 6;

    /// <summary>Earlier names win. They are compared without letter case and punctuation.</summary>
    private static readonly string[] Chromosomes =
    [
        "chromosome",
        "chrom",
        "chr",
        "chrname",
        "seqnames",
        "seqname",
        "contig",
        "chrid",
        "chromosomename",
        "chromosomeid",
        "scaffold",
        "hg19chrc",
        "hg19chr",
        "hg18chr",
    ];

    /// <summary>GENPOS is the position in REGENIE. In BOLT-LMM it is in morgans and stands beside BP.</summary>
    private static readonly string[] Positions =
    [
        "basepairlocation",
        "pos",
        "position",
        "bp",
        "ps",
        "genpos",
        "beg",
        "basepair",
        "basepairposition",
        "bppos",
        "physpos",
        "chrpos",
        "coordinate",
    ];

    /// <summary>A range is placed at its start, where nothing names a single position.</summary>
    private static readonly string[] Starts = ["start", "chromstart", "begin", "startpos", "startposition"];

    /// <summary>Whether the rows are ranges, such as genes or peaks, and so no variants.</summary>
    public bool AreRanges { get; init; }

    public bool AreIds => Chromosome is null && InFolder is null;

    public int[] Columns => Chromosome is { } chromosome ? [chromosome, Position] : [Position];

    /// <summary>Null where the input has none. Throws where it lacks a column that the user names.</summary>
    public static PlaceColumns? Find(StatedPlaces named, Input input, Table table)
    {
        if (named == StatedPlaces.None && PeakFiles.PColumn(table) is not null)
            return new(Position: 1, Chromosome: 0) { AreRanges = true };
        string? inFolder = (named.Chromosome is { } key ? [key] : Chromosomes)
            .Select(name => input.FolderKey(name)?.Value)
            .FirstOrDefault(value => value is not null);
        int? chromosome =
            named.Chromosome is not { } name ? First(table, Chromosomes) ?? WithRole(table, Role.Chromosome)
            : inFolder is null ? table.Require(name, "--chromosome-column")
            : table.Find(name);
        int? position = named.Position is { } stated
            ? table.RequireNumbers(stated, "--position-column")
            : First(table, Positions) ?? WithRole(table, Role.Position);
        if (position is { } index && HoldsIds(table, index))
            return new(index);
        bool hasChromosome = chromosome is not null || inFolder is not null;
        bool areRanges = position is null;
        if (position is null || !hasChromosome)
        {
            if (named.Position is null && IdColumn(table) is { } ids)
                return new(ids);
            position ??= First(table, Starts);
        }
        return hasChromosome && position is { } found && table.Columns[found].HoldsNumbers
            ? new(found, chromosome, chromosome is null ? inFolder : null) { AreRanges = areRanges }
            : null;
    }

    private static int? First(Table table, string[] names)
    {
        string[] plain =
        [
            .. table.Columns.Select(column =>
                column.Kind == Kind.Nested
                    ? ""
                    : string.Concat(column.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant()
            ),
        ];
        return names.Select(name => (int?)Array.IndexOf(plain, name)).FirstOrDefault(index => index >= 0);
    }

    /// <summary>
    /// Names with further words, such as hm_chrom or pos_b37. In n_pos and pos|score it means "positive".
    /// </summary>
    private static int? WithRole(Table table, Role role) =>
        Indexes(table)
            .Cast<int?>()
            .FirstOrDefault(index =>
                new ColumnName(table.Names[index!.Value]) is var name
                && name.Role == role
                && !name.Has("n num count score rank lfc length len size distance dist frac")
            );

    private static int? IdColumn(Table table) =>
        Indexes(table)
            .Where(index =>
                index == 0
                || new ColumnName(table.Names[index]) is { Role: Role.Identifier or Role.Chromosome or Role.Position }
                || new ColumnName(table.Names[index]).Has("locus location region cptid chrpos")
            )
            .Where(index => table.Columns[index].Kind == Kind.Text)
            .OrderByDescending(index => new ColumnName(table.Names[index]).Has("variant snp marker"))
            .Take(MostIdColumns)
            .Cast<int?>()
            .FirstOrDefault(index => HoldsIds(table, index!.Value));

    private static IEnumerable<int> Indexes(Table table) =>
        Enumerable.Range(0, table.Columns.Count).Where(index => table.Columns[index].Kind != Kind.Nested);

    private static bool HoldsIds(Table table, int column)
    {
        if (table.Columns[column].Kind != Kind.Text)
            return false;
        using var sample = new TableSample(table, column);
        string[] texts = sample.Texts(column);
        return texts.Count(text => Locus.In(Encoding.UTF8.GetBytes(text)).Position >= 0) * 2 > texts.Length;
    }
}
