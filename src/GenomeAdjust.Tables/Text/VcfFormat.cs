using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Text;

/// <summary>GWAS-VCF, which can be written only by adding to one.</summary>
internal sealed class VcfFormat() : Format(".vcf")
{
    public static VcfFormat Instance { get; } = new();

    public override Table? Open(FileStart start, ReadSettings settings) =>
        VcfTable.IsVcf(start.Text.Head) ? new VcfTable(start.File, start.Text, settings) : null;

    public override Appender? AppenderFor(Table table, OutputFormat output) =>
        table is VcfTable own && output.IsAsInput
            ? new((added, sink, copy, workers) => new VcfAppender(own, added, output, copy).Write(sink, workers))
            {
                LeastBytes = output.IsUnstated ? own.File.Length : 0,
                CheckAdded = (column, source) => VcfAppender.Place(own, source, column),
            }
            : null;

    public override void CheckOrigin(string name, Format? input)
    {
        if (input != this)
            throw Fault.Usage(
                $"{name}: a VCF file can be written only as the main output of a VCF input. Use .parquet, .csv or .tsv."
            );
    }
}
