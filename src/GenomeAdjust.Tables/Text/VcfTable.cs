using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// GWAS-VCF, in which each sample is a study. Beside the fields of a line, it offers every FORMAT key that holds a
/// number as a column of each study, named <c>STUDY_KEY</c>.
/// </summary>
internal sealed class VcfTable : TextTable
{
    public const int FormatColumn = 8;
    public const int FirstStudy = FormatColumn + 1;
    private readonly Column[] columns;
    private readonly (int Field, byte[] Key)[] parts;

    public VcfTable(Source file, TextStart start, ReadSettings settings)
        : base(file, start, settings)
    {
        if (Layout.Header is null || Layout.Names.Length <= FirstStudy || Layout.Names[FormatColumn] != "FORMAT")
            throw file.Bad("", "the VCF file has no FORMAT and study columns, so it is no GWAS-VCF.");
        const string Declaration = "##FORMAT=<ID=";
        string[] keys =
        [
            .. Encoding
                .UTF8.GetString(Head)
                .Split('\n', '\r')
                .Where(line =>
                    line.StartsWith(Declaration, StringComparison.Ordinal)
                    && !line.Contains("Type=String", StringComparison.Ordinal)
                )
                .Select(line => line[Declaration.Length..].Split(',')[0])
                .Append("LP")
                .Distinct(),
        ];
        Studies = Layout.Names[FirstStudy..];
        if ((long)keys.Length * Studies.Length > Limits.Columns)
            throw file.Bad("", $"it has more columns than the limit of {Limits.Columns}.");
        parts =
        [
            .. Studies.SelectMany((_, study) => keys.Select(key => (FirstStudy + study, Encoding.UTF8.GetBytes(key)))),
        ];
        columns =
        [
            .. base.Columns,
            .. parts.Select(part => Column.Text($"{Layout.Names[part.Field]}_{Encoding.UTF8.GetString(part.Key)}")),
        ];
    }

    public override Format Format => VcfFormat.Instance;

    protected override string KindInWords => "GWAS-VCF";

    public string[] Studies { get; }

    public override IReadOnlyList<Column> Columns => columns;

    public static bool IsVcf(ReadOnlySpan<byte> start) => start.TrimStart("\uFEFF"u8).StartsWith("##fileformat=VCF"u8);

    /// <summary>The index of the study that a column belongs to, or -1.</summary>
    public int StudyOf(string column) =>
        Find(column) is { } index && index >= Layout.Names.Length
            ? parts[index - Layout.Names.Length].Field - FirstStudy
            : -1;

    protected override Cells Field(
        int column,
        Dictionary<int, Cells> read,
        Batch batch,
        TextChunk chunk,
        LineIndex rows
    )
    {
        if (column < Layout.Names.Length)
            return base.Field(column, read, batch, chunk, rows);
        (int field, byte[] key) = parts[column - Layout.Names.Length];
        Cells study = base.Field(field, read, batch, chunk, rows);
        CellSpan formats = base.Field(FormatColumn, read, batch, chunk, rows).Span;
        CellSpan values = study.Span;
        Scratch<Extent> extents = batch.Allocate<Extent>();
        extents.Span.Fill(Extent.Null);
        for (int row = 0; row < batch.Rows; row++)
        {
            // FORMAT may differ from row to row, and a study may leave out its last values.
            ReadOnlySpan<byte> format = formats[row];
            var value = values[row].Split((byte)':');
            foreach (Range name in format.Split((byte)':'))
            {
                if (!value.MoveNext())
                    break;
                if (!format[name].SequenceEqual(key))
                    continue;
                extents.Span[row] = new(
                    study.Extents[row].Start + value.Current.Start.Value,
                    value.Current.End.Value - value.Current.Start.Value
                );
                if (values[row][value.Current].Contains((byte)',') && key.AsSpan().SequenceEqual("LP"u8))
                    throw File.Bad(
                        batch.Locate(row),
                        "LP has a value for each of several alleles. Split such rows first: bcftools norm -m-any."
                    );
                break;
            }
        }
        return new Cells(columns[column], study.Data, extents.Memory);
    }
}
