using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Workbooks;

namespace GenomeAdjust.Tables.Writing;

/// <summary>What an output's name asks for.</summary>
/// <param name="Format">Null for that of the input.</param>
/// <param name="Compression">That of text as a whole.</param>
internal readonly record struct OutputFormat(WritableFormat? Format, TextCodec Compression)
{
    public const string Choices = "parquet, arrow, arrows, csv or tsv, the last two also with .gz or .zst";

    /// <summary>A table under one of these names would be taken for what it is not.</summary>
    private static readonly string[] OfOtherPrograms = ".ods .bz2 .bcf .orc .avro .rds .rdata .h5 .json .jsonl".Split(
        ' '
    );

    /// <summary>The usual values of <c>--output-format</c>.</summary>
    public static string[] Names =>
        ["parquet", "arrow", "arrows", "csv", "csv.gz", "csv.zst", "tsv", "tsv.gz", "tsv.zst"];

    /// <summary>The level of compression; null for the usual one.</summary>
    public int? Level { get; init; }

    /// <summary>Where only a part of a text is written: the first has the head, and the last the end.</summary>
    public TablePart Part { get; init; }

    public bool IsAsInput => Format is null;

    /// <summary>Whether the name says nothing of format or compression.</summary>
    public bool IsUnstated => IsAsInput && Compression == TextCodec.None;

    /// <summary>Whether it asks for typed columns, so that those of text must be judged first.</summary>
    public bool IsTyped => Format is { IsTyped: true };

    /// <summary>The levels that its compression has; null where it has none.</summary>
    public (int Least, int Most)? Levels =>
        Compression switch
        {
            TextCodec.None => Format?.Levels,
            TextCodec.Zstd => ZstdFrames.Levels,
            _ => (0, 9),
        };

    public bool RefersToRowsOf(Table table) => Format?.RefersToRowsOf(table) == true;

    /// <summary>A name whose ending tells the format: the output's own, unless an extension is stated.</summary>
    public static string TellingName(string output, string? extension) =>
        extension is null ? Path.TrimEndingDirectorySeparator(output) : $"output.{extension}";

    public static OutputFormat Of(string name)
    {
        string plain = WithoutCompression(name);
        if (IsOnlyRead(CompressionOf(name)))
            throw Unwritable(name, Path.GetExtension(name));
        if (OfOtherPrograms.Contains(Path.GetExtension(plain), StringComparer.OrdinalIgnoreCase))
            throw Unwritable(name);
        Format? named = Tables.Format.Named(plain);
        named?.CheckName(name);
        return new(named as WritableFormat, CompressionOf(name));
    }

    /// <summary>Refuses a name that promises a format which cannot be made from the input.</summary>
    /// <param name="name">The output.</param>
    /// <param name="input">Null for a table that the program composes.</param>
    /// <param name="extension">One that is stated in place of the name's own.</param>
    public static void CheckOrigin(string name, Table? input, string? extension = null)
    {
        string telling = TellingName(name, extension);
        Of(telling);
        Tables.Format.Named(WithoutCompression(telling))?.CheckOrigin(name, input?.Format);
    }

    public static Fault Unwritable(string name) => Unwritable(name, Path.GetExtension(WithoutCompression(name)));

    public static TextCodec CompressionOf(string name) =>
        Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".gz" or ".bgz" => TextCodec.Bgzf,
            ".zst" or ".zstd" => TextCodec.Zstd,
            ".xz" => TextCodec.Xz,
            ".zip" => TextCodec.Zip,
            _ when name.EndsWith(".Z", StringComparison.Ordinal) => TextCodec.Lzw,
            _ => TextCodec.None,
        };

    public static string WithoutCompression(string name) =>
        CompressionOf(name) == TextCodec.None ? name : Path.ChangeExtension(name, null);

    /// <summary>
    /// A file in a folder keeps its compression, unless a format is asked for. What is only read becomes something
    /// else: a workbook TSV, and another compression gzip.
    /// </summary>
    public OutputFormat InFolder(Source input, string name) =>
        IsAsInput && Workbook.IsOne(input) ? this with { Format = Tables.Format.ForPeople }
        : IsUnstated
            ? this with
            {
                Compression = IsOnlyRead(CompressionOf(name)) ? TextCodec.Bgzf : CompressionOf(name),
            }
        : this;

    /// <summary>Whether an input of this name is written in its own format and compression.</summary>
    public bool Keeps(string name) => IsAsInput && Compression == CompressionOf(name);

    /// <summary>The name of a file in this format, given that of its input.</summary>
    public string Rename(string name) =>
        (Format is null ? WithoutCompression(name) : Tables.Format.Stem(name) + Format.Extension)
        + Compression switch
        {
            TextCodec.None => "",
            TextCodec.Zstd => ".zst",
            _ => ".gz",
        };

    /// <summary><paramref name="provenance"/> is null for a table that the program composes.</summary>
    public TableWriter Writer(Sink sink, IReadOnlyList<Column> columns, string? provenance = null) =>
        (Format ?? Tables.Format.ForPeople).Writer(sink, this, columns, provenance);

    private static bool IsOnlyRead(TextCodec compression) =>
        compression is TextCodec.Xz or TextCodec.Zip or TextCodec.Lzw;

    private static Fault Unwritable(string name, string extension) =>
        Fault.Usage(
            $"{name}: {extension.ToLowerInvariant()} files cannot be written. "
                + "Use .parquet, .arrow, .csv or .tsv, the last two also with .gz or .zst."
        );
}
