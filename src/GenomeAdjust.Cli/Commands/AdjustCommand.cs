using GenomeAdjust.Pipeline.Operations;

namespace GenomeAdjust.Cli.Commands;

internal static class AdjustCommand
{
    public static Verb Verb =>
        new(
            "adjust",
            "Write a table again, with adjusted p-values added.",
            [Operand.Inputs],
            AdjustOperation.Options,
            (given, session) => session.RunAndShow(context => AdjustOperation.Run(given, context))
        )
        {
            Examples =
            [
                "adjust gwas.tsv.gz -o adjusted.tsv.gz -m bh",
                "adjust 'chr*.regenie.gz' --effective-tests 1e6 --loci loci.tsv --report gwas.html",
                "adjust plink.glm.linear -o adjusted.tsv --where TEST=ADD",
                "adjust deseq2.csv -o adjusted.csv --filter-by baseMean --alpha 0.1",
                "adjust pairs/ --by phenotype_id --group-table genes.txt.gz --across qvalue --hits hits.tsv",
            ],
        };
}
