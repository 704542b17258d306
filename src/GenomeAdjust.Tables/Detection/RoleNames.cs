namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// The usual names of the columns that stand beside p-values, in lower case and without punctuation. A name only
/// suggests a role; <see cref="Roles"/> weighs it against the data. Within a list, earlier names are preferred.
/// </summary>
internal static class RoleNames
{
    public const string Chromosomes =
        "chromosome chrom chr chrname seqnames seqname contig chrid chromosomename chromosomeid scaffold hg19chrc "
        + "hg19chr hg18chr";

    /// <summary>GENPOS is the position in REGENIE. In BOLT-LMM it is in morgans and stands beside BP.</summary>
    public const string Positions =
        "basepairlocation pos position bp ps genpos beg basepair basepairposition bppos physpos chrpos coordinate";

    /// <summary>A range is placed at its start, where nothing names a single position.</summary>
    public const string Starts = "start chromstart begin startpos startposition";

    public const string Variants = "rsid rsids snp id variantid variant markerid markername rs snpid marker sid varid";

    public const string Features =
        "gene genename symbol phenotypeid moleculartraitid geneid targetid names nearestgenes studyid";

    public const string Alleles = "a1 a2 allele0 allele1 allele2 effectallele otherallele ref alt";

    /// <summary>As DESeq2, edgeR, limma, Seurat, scanpy and Cuffdiff have it within a name.</summary>
    public const string FoldChanges = "log2foldchange logfoldchange log2fc logfc lfc";

    // Effects that seldom come with a standard error.
    public const string OtherEffects = "difference diff meandiff meandifference methdiff delta rho cor correlation";
    public const string OtherRatios = "foldchange fc";

    // Words that say whose column it is, in a table that pairs variants with genes.
    public const string OfVariant = "snp snps variant var marker rsid sid";
    public const string OfFeature = "gene feature phenotype phe pheno probe tss trait peak cpg transcript";

    /// <summary>Words for numbers from 0 to 1 that are no p-values.</summary>
    public const string Shares =
        "info quality rsq r2 pip pp posterior prob probability pct percent proportion prop fraction frac ratio rate "
        + "share weight auc psi maf eaf caf aaf raf h2 hsq i2 missingness callrate accuracy coverage tpm fpkm rpkm cpm";

    /// <summary>Words in the header of a table that tests sets of genes for their overlap with a list.</summary>
    public const string OfOverlap = "overlap molecules pathway pathways ingenuity regulator activation enrichment";

    // The table with a row for each gene, as tensorQTL, FastQTL, QTLtools and the eQTL Catalogue name its columns.
    public const string FittedP = "pvalbeta pbeta adjbetapval bpval";
    public const string OtherGroupP = "pvalperm pperm adjemppval ppval groupp acatp pvalemt";
    public const string PlainP = "p pval pvalue";
    public const string FirstShapes = "betashape1 bml1 shape1";
    public const string SecondShapes = "betashape2 bml2 shape2";
    public const string Groups = "phenotypeid geneid moleculartraitid moleculartraitobjectid pheid grpid pid gene";

    /// <summary>Where several phenotypes were permuted together, the table has a row for each of these.</summary>
    public const string GroupsOfPhenotypes = "groupid grpid moleculartraitobjectid";

    private static readonly Dictionary<string, Role> ByName = new Dictionary<Role, string>
    {
        [Role.Chromosome] = "chromosome chrom chr chrname seqnames seqname contig",
        [Role.Position] = "basepairlocation basepair pos position bp beg",
        [Role.Identifier] =
            "id name gene genes geneid genename genesymbol symbol protein probe probeid transcript term pathway "
            + "feature snp snpid rs rsid variant variantid marker markerid markername phenotype phenotypeid trait "
            + $"moleculartraitid {Alleles}",
        [Role.Effect] =
            "beta b bhat effect effectsize es slope estimate coef coefficient logor logoddsratio logodds logfc log2fc "
            + "lfc log2foldchange logfoldchange logfoldchanges avglogfc avglog2fc",
        [Role.Ratio] = "or oddsratio hr hazardratio",
        [Role.StandardError] =
            "se sebeta betase sebhat stderr stderror standarderror slopese lfcse logorse selogor effectse",
        [Role.Z] = "z zscore zstat zvalue t tstat tvalue tstatistic tscore",
        [Role.ChiSquare] = "chisq chi2 chisquare",
        [Role.Statistic] = "stat statistic teststat",
        [Role.Frequency] = "frq freq frequency freq1 af maf eaf a1freq effectallelefrequency",
        [Role.Count] = "n obsct nmiss count samplesize",
        [Role.Measure] =
            "basemean aveexpr logcpm mean avg average median sd diff difference delta fc foldchange cor correlation "
            + "rho r2 score df",
    }
        .SelectMany(entry => entry.Value.Split(' '), (entry, name) => KeyValuePair.Create(name, entry.Key))
        .ToDictionary();

    /// <summary>The role that a word or a phrase suggests, wherever it stands in a name.</summary>
    public static Role Of(string phrase) => ByName.GetValueOrDefault(phrase);

    /// <summary>The places of the names that are in a list, the preferred first.</summary>
    public static IEnumerable<int> Find(string list, IEnumerable<string> names)
    {
        ILookup<string, int> places = names.Index().ToLookup(name => Plain(name.Item), name => name.Index);
        return list.Split(' ').SelectMany(name => places[name]);
    }

    public static int? First(string list, IEnumerable<string> names) => Find(list, names).Cast<int?>().FirstOrDefault();

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
