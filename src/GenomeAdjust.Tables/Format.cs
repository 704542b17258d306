using GenomeAdjust.Tables.Arrow;
using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Parquet;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Workbooks;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables;

/// <summary>A kind of file: how it is recognised, read, added to and written anew.</summary>
/// <param name="extensions">Those that ask for it, with the usual one first.</param>
internal abstract class Format(params string[] extensions)
{
    /// <summary>For the tables that the program composes, unless their names ask for another.</summary>
    public static WritableFormat ForPeople => DelimitedFormat.Tsv;

    /// <summary>A file is of the first that recognises its content. Text, which takes any, comes last.</summary>
    public static IReadOnlyList<Format> All =>
        [
            FrameFormat.Instance,
            ParquetFormat.Instance,
            ArrowFormat.File,
            ArrowFormat.Stream,
            WorkbookFormat.Instance,
            VcfFormat.Instance,
            DelimitedFormat.Csv,
            DelimitedFormat.Tsv,
            TextFormat.Instance,
        ];

    public string Extension => extensions[0];

    public IEnumerable<string> Extensions => extensions;

    /// <summary>
    /// Whether its columns have types. Otherwise they are text, which may be rounded and compressed as a whole.
    /// </summary>
    public virtual bool IsTyped => false;

    /// <summary>The levels of the compression within its files; null where it has none to choose from.</summary>
    public virtual (int Least, int Most)? Levels => null;

    /// <summary>The format that the extension of a name asks for, or null.</summary>
    public static Format? Named(string name) =>
        All.FirstOrDefault(format => format.HasExtension(Path.GetExtension(name)));

    public static bool NamesTyped(string name) => Named(name) is { IsTyped: true };

    /// <summary>A name without the extensions that tell its format.</summary>
    public static string Stem(string name) =>
        OutputFormat.WithoutCompression(name) is var plain && Named(plain) is not null
            ? Path.ChangeExtension(plain, null)
            : plain;

    /// <summary>Null for a file of another format. The format is told by the content, never by the name.</summary>
    public virtual Table? Open(FileStart start, ReadSettings settings) => null;

    /// <summary>
    /// What adds columns to one of its tables and leaves the others as they are. Null where the output asks for
    /// another form, so that the table must be converted.
    /// </summary>
    public virtual Appender? AppenderFor(Table table, OutputFormat output) => null;

    /// <summary>Throws where no output can have a name that asks for this format.</summary>
    public virtual void CheckName(string name) { }

    /// <summary>Throws where such an output cannot be made from an input of some format, or from none.</summary>
    public virtual void CheckOrigin(string name, Format? input) { }

    private bool HasExtension(string extension) => extensions.Contains(extension, StringComparer.OrdinalIgnoreCase);
}

/// <summary>A format in which any table can be written anew.</summary>
internal abstract class WritableFormat(params string[] extensions) : Format(extensions)
{
    /// <summary>
    /// Whether rows of a table are written as their <see cref="Column.RowNumber"/>, and so with all their columns.
    /// </summary>
    public virtual bool RefersToRowsOf(Table table) => false;

    /// <param name="sink">Where the table goes.</param>
    /// <param name="output">Its compression.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="provenance">How a copy's new columns were made. Null for a table that the program composes.</param>
    public abstract TableWriter Writer(
        Sink sink,
        OutputFormat output,
        IReadOnlyList<Column> columns,
        string? provenance
    );
}

/// <summary>The start of a file, by which the formats recognise it.</summary>
internal sealed class FileStart(Source file, ReadSettings settings)
{
    public Source File => file;

    public byte[] FirstBytes { get; } = file.Read(0, 8);

    /// <summary>The first lines, decompressed and decoded. Throws for a file that is no text.</summary>
    public TextStart Text => field ??= TextStart.Read(file, settings);
}
