using System.Text;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Text;

/// <summary>A key of the FORMAT column, in one of the studies.</summary>
internal readonly record struct FormatField(int Study, string Key);

/// <summary>
/// Adds results to a GWAS-VCF as FORMAT fields: the column <c>STUDY_LP_bh</c> becomes the key <c>LP_bh</c> of that
/// study.
/// </summary>
internal sealed class VcfAppender : TextAppender
{
    private readonly Warning tooSmall = new(
        Concern.Underflow,
        "Some results lie below 1.2e-38. The text has their digits, but a VCF's Float has 32 bits, so bcftools and "
            + $"other readers will take them for 0. {Setting.OutputScale} neglog10 keeps them."
    );

    private readonly VcfTable table;
    private readonly Action<Warning> warn;
    private readonly (string Key, AddedColumn Example)[] keys;

    /// <summary>For each study and key, the index of the added column, or -1.</summary>
    private readonly int[][] columnOf;

    public VcfAppender(VcfTable table, IReadOnlyList<AddedColumn> added, OutputFormat format, CopySettings settings)
        : base(table, added, format, settings)
    {
        this.table = table;
        warn = settings.Warn;
        List<FormatField> places = [.. added.Select(column => Place(table, column.Source, column.Column))];
        keys = [.. places.Zip(added, (place, column) => (place.Key, column)).DistinctBy(key => key.Key)];
        columnOf =
        [
            .. table.Studies.Select(
                (_, study) => keys.Select(key => places.IndexOf(new FormatField(study, key.Key))).ToArray()
            ),
        ];
    }

    protected override IndexDepth Depth => IndexDepth.Fields;

    protected override string MissingText => ".";

    public static FormatField Place(VcfTable table, string source, Column column)
    {
        string name = column.Name;
        if (column.Kind == Kind.Text)
            throw Fault.Usage(
                $"The text of {Wording.Quote(name)} has no place in a VCF. Write a .tsv or .parquet output."
            );
        int study = table.StudyOf(source);
        if (study < 0)
            throw Fault.Usage(
                $"{Wording.Quote(source)} is no FORMAT field of a study, so its results have no place in a VCF. "
                    + "Write a .tsv or .parquet output."
            );

        // The name holds the source's, STUDY_LP, unless a prefix has taken its place.
        string key = name.LastIndexOf(source, StringComparison.Ordinal) is >= 0 and var at
            ? name.Remove(at, table.Studies[study].Length + 1)
            : name;
        if (
            key.Length == 0
            || char.IsAsciiDigit(key[0])
            || !key.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.')
        )
            throw Fault.Usage(
                $"{Wording.Quote(key)} cannot be a FORMAT key. Give {Setting.Prefix} a name of letters, digits and _."
            );
        return table.StudyOf($"{table.Studies[study]}_{key}") < 0
            ? new FormatField(study, key)
            : throw Fault.Usage(
                $"{table.File.Name} already has the FORMAT field {Wording.Quote(key)}. "
                    + $"Give the new ones another stem with {Setting.Prefix}."
            );
    }

    protected override void WriteHead(ByteBuffer output)
    {
        int header = table.Layout.Header!.Value.Start;
        string lineEnd = table.Head.AsSpan(0, header).EndsWith("\r\n"u8) ? "\r\n" : "\n";
        output.Write(table.Head.AsSpan(0, header));
        foreach ((string key, AddedColumn column) in keys)
        {
            string type = column.Column.Kind == Kind.Boolean ? "Integer" : "Float";
            Encoding.UTF8.GetBytes(
                $"##FORMAT=<ID={key},Number=A,Type={type},Description=\"{column.Description}\">{lineEnd}",
                output
            );
        }
        output.Write(table.Head.AsSpan(header));
    }

    protected override int WriteRows(
        ReadOnlySpan<byte> text,
        LineIndex rows,
        Cells[] results,
        ResultText[] writers,
        ByteBuffer output
    )
    {
        byte[] addedKeys = Encoding.UTF8.GetBytes(string.Concat(keys.Select(key => ":" + key.Key)));
        int copied = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            Line line = rows.Lines[row];
            int end = rows.FieldEnd(line, VcfTable.FormatColumn);
            ReadOnlySpan<byte> format = text[(rows.FieldEnd(line, VcfTable.FormatColumn - 1) + 1)..end];

            // A row without any FORMAT keys has no test, and a key after its dot would make the file invalid.
            if (format is [] or [(byte)'.'])
                continue;
            int colons = format.Count((byte)':');
            output.Write(text[copied..(copied = end)]);
            output.Write(addedKeys);
            for (int study = 0; study < columnOf.Length; study++)
            {
                ReadOnlySpan<byte> values = text[copied..(copied = rows.FieldEnd(line, VcfTable.FirstStudy + study))];
                output.Write(values);
                for (int present = values.Count((byte)':'); present < colons; present++)
                    output.Write(":."u8);
                foreach (int c in columnOf[study])
                {
                    output.WriteByte((byte)':');
                    if (c < 0 || results[c].Span.IsNull(row))
                        output.WriteByte((byte)'.');
                    else if (results[c].Column.Kind == Kind.Boolean)
                        output.WriteByte((byte)('0' + results[c].Span[row][0]));
                    else
                        WriteNumber(results[c], row, writers[c], output);
                }
            }
        }
        return copied;
    }

    private void WriteNumber(Cells results, int row, ResultText writer, ByteBuffer output)
    {
        const double SmallestFloat = 1.17549435e-38;
        if (
            results.Column is { Kind: Kind.Key, Scale: PValueScale.P }
            && results.Values<double>()[row] is > Key.Zero and < SmallestFloat
        )
            warn(tooSmall);
        writer.Write(results.Span, row, output);
    }
}
