namespace GenomeAdjust.Tables.Detection;

/// <summary>What a column's name says that it holds.</summary>
internal enum Role
{
    Unknown,
    P,
    AdjustedP,
    Chromosome,
    Position,

    /// <summary>The name of a variant, gene or allele.</summary>
    Identifier,
    Effect,

    /// <summary>An odds or hazard ratio, whose logarithm is the effect.</summary>
    Ratio,
    StandardError,

    /// <summary>A z or a t.</summary>
    Z,
    ChiSquare,

    /// <summary>A test statistic of an unstated kind.</summary>
    Statistic,
    Frequency,
    Count,

    /// <summary>Any other number.</summary>
    Measure,
}

/// <summary>The usual names of the columns that stand beside p-values, in lower case and without punctuation.</summary>
internal static class Roles
{
    private static readonly Dictionary<string, Role> ByName = new Dictionary<Role, string>
    {
        [Role.Chromosome] = "chromosome chrom chr chrname seqnames seqname contig",
        [Role.Position] = "basepairlocation basepair pos position bp beg",
        [Role.Identifier] =
            "id name gene genes geneid genename genesymbol symbol protein probe probeid transcript term pathway "
            + "feature snp snpid rs rsid variant variantid marker markerid markername phenotype phenotypeid trait "
            + "moleculartraitid a1 a2 allele0 allele1 allele2 effectallele otherallele ref alt",
        [Role.Effect] =
            "beta b bhat effect effectsize es slope estimate coef coefficient logor logfc log2fc lfc log2foldchange "
            + "avglogfc avglog2fc",
        [Role.Ratio] = "or oddsratio hr hazardratio",
        [Role.StandardError] =
            "se sebeta betase sebhat stderr stderror standarderror slopese lfcse logorse selogor effectse",
        [Role.Z] = "z zscore zstat zvalue t tstat tvalue tstatistic tscore",
        [Role.ChiSquare] = "chisq chi2 chisquare",
        [Role.Statistic] = "stat statistic teststat",
        [Role.Frequency] = "frq freq freq1 af maf eaf a1freq effectallelefrequency",
        [Role.Count] = "n obsct nmiss count samplesize",
        [Role.Measure] =
            "basemean aveexpr logcpm mean avg average median sd diff difference delta fc foldchange cor correlation "
            + "rho r2 score df",
    }
        .SelectMany(entry => entry.Value.Split(' '), (entry, name) => KeyValuePair.Create(name, entry.Key))
        .ToDictionary();

    public static Role Of(string name) => ByName.GetValueOrDefault(name);
}
