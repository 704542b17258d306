using GenomeAdjust.Pipeline;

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
                "adjust gwas.parquet -o adjusted.parquet -m bh,hommel",
                "adjust plink.glm.linear -o adjusted.tsv.gz --where TEST=ADD --report run.html",
                "adjust 'chr*.regenie.gz' --hits hits.csv --summary run.json",
                "adjust pairs/ -o adjusted/ -m bonferroni --by phenotype_id --across bh --group-summary genes.tsv",
                "adjust pairs/ --by phenotype_id --group-table genes.txt.gz --across qvalue --hits significant.tsv",
            ],
        };
}
