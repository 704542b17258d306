using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Text.Layouts;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables;

/// <param name="Sought">The columns that the job will read.</param>
internal sealed record ReadSettings(SoughtColumns Sought)
{
    public LayoutRequest Layout { get; init; } = new();

    public MissingValues Missing { get; init; } = MissingValues.None;

    /// <summary>The code page of text that is not Unicode.</summary>
    public System.Text.Encoding? LegacyEncoding { get; init; }

    public Storage Storage { get; init; } = new(Path.GetTempPath());

    public Action<Warning> Warn { get; init; } = _ => { };

    /// <summary>Where decompressed text is kept between the passes of a job.</summary>
    public KeptText? Kept { get; init; }

    /// <summary>
    /// Told the bytes that a part of the file needs in memory before it is read, so that it can refuse.
    /// </summary>
    public Action<long, string> Reserve { get; init; } = (_, _) => { };
}

/// <summary>A column to add to a table. Its cells are made for any rows that are asked for, each row once.</summary>
internal sealed record AddedColumn(Column Column, Func<Batch, Cells> Make)
{
    /// <summary>The column that it was computed from.</summary>
    public string Source { get; init; } = "";

    public string Description { get; init; } = "";
}

/// <summary>An input file, opened as far as its columns.</summary>
internal abstract class Table(Source file)
{
    private const int MostNamesListed = 300;

    private Table? whole;

    public Source File => file;

    public abstract Format Format { get; }

    public abstract IReadOnlyList<Column> Columns { get; }

    public IReadOnlyList<string> Names => field ??= [.. Columns.Select(column => column.Name)];

    /// <summary>
    /// Where names repeat under the titles of a line above the header, the title of each such column. Empty otherwise.
    /// </summary>
    public virtual IReadOnlyList<string> Titles => [];

    /// <summary>The indexes of all columns that can be read: all but the lists, maps and structs.</summary>
    public int[] PlainColumns =>
        [.. Enumerable.Range(0, Columns.Count).Where(index => Columns[index].Kind != Kind.Nested)];

    /// <summary>A sentence for the message about a column that was not found.</summary>
    public string HowItWasRead => $"Read as {Description}, its columns are {Wording.List(Names, MostNamesListed)}.";

    public string[] NestedNames =>
        [.. Columns.Where(column => column.Kind == Kind.Nested).Select(column => column.Name)];

    /// <summary>The format, in words.</summary>
    public abstract string Description { get; }

    /// <summary>Exact for Parquet; for text, judged from its first lines.</summary>
    public abstract long ExpectedRows { get; }

    /// <summary>Whether one thread must decode the file from its start, as with plain gzip.</summary>
    public virtual bool IsOneStream => false;

    /// <summary>The memory that such a stream needs beyond the usual buffers.</summary>
    public virtual long StreamBytes => 0;

    /// <summary>About the bytes of text that a pass has to decompress or download; 0 for any other table.</summary>
    public virtual long CompressedText => 0;

    /// <summary>Whether no column or row can be read without all the others, as in text.</summary>
    public virtual bool IsReadByLines => false;

    /// <summary>The table that this one is a part of, or else itself.</summary>
    public virtual Table Whole => whole ?? this;

    /// <summary>The same table with only the columns that its file holds.</summary>
    public virtual Table Stored => this;

    public TablePart Part { get; private set; }

    protected bool IsQuiet { get; private set; }

    /// <summary>Whether a file has nothing in it, as the part of a job that had no tests may.</summary>
    public static bool IsBlank(Source file) => TextStart.IsBlank(file);

    public static Table Open(Source file, ReadSettings settings)
    {
        var start = new FileStart(file, settings);
        return start.FirstBytes is []
            ? throw file.Bad("", "the file is empty.")
            : Format.All.Select(format => format.Open(start, settings)).OfType<Table>().First();
    }

    /// <summary>A cut soon after a share of the table. Null where it has none there.</summary>
    public virtual Cut? CutAfter(double share) => null;

    /// <summary>
    /// The same table with only some of its rows. Batches count them from 0, and messages within the file.
    /// </summary>
    public virtual Table Only(TablePart part)
    {
        if (part.IsWhole)
            return this;
        var narrowed = (Table)MemberwiseClone();
        narrowed.whole = this;
        narrowed.Part = part;
        return narrowed;
    }

    /// <summary>The same table for a look at columns that the job does not use, and so gives no warnings of.</summary>
    public virtual Table Quietly()
    {
        var quiet = (Table)MemberwiseClone();
        quiet.IsQuiet = true;
        return quiet;
    }

    /// <summary>The table in batches, each of which its taker must free.</summary>
    /// <param name="columns">The columns to read, in the order in which a batch holds them.</param>
    /// <param name="needed">
    /// Given a first row and a count, says whether they matter. A format may skip those that do not.
    /// </param>
    public abstract Flow<Batch> Read(IReadOnlyList<int> columns, Func<long, long, bool>? needed = null);

    /// <summary>
    /// The same for a job's first pass over all rows, which may keep what spares the later ones work.
    /// </summary>
    public virtual Flow<Batch> ReadFirst(IReadOnlyList<int> columns) => Read(columns);

    /// <summary>The same for a reader that stops after so many rows at most.</summary>
    public virtual Flow<Batch> ReadStart(IReadOnlyList<int> columns, int rows) => Read(columns);

    /// <summary>
    /// The same for some rows. A batch holds only those: the next so many that are chosen from its first row on.
    /// </summary>
    public virtual Flow<Batch> ReadChosen(IReadOnlyList<int> columns, IRowChoice choice) =>
        Read(columns, choice.AnyIn).Then("select", batch => ChosenRows.Of(batch, choice));

    /// <summary>Reads the rows that <see cref="Batch.SetAside"/> wrote. The batch takes the buffer over.</summary>
    public virtual Batch ReadAside(ByteBuffer rows, IReadOnlyList<int> columns, Func<int, string> locate) =>
        throw new NotSupportedException();

    /// <summary>
    /// Further columns of a few ascending rows of a batch, as a batch of their own. Null where they are damaged: the
    /// job only carries them along, so they must not stop it.
    /// </summary>
    public Batch? TryReadAgain(Batch batch, int[] rows, IReadOnlyList<int> columns) =>
        Tried(() => ReadAgain(batch, rows, columns));

    /// <summary>The same for any rows. Parquet reads only their pages, but text all that comes before them.</summary>
    public Batch? TryReadRows(long[] rows, IReadOnlyList<int> columns) => Tried(() => ReadRows(rows, columns));

    protected internal virtual Batch ReadAgain(Batch batch, int[] rows, IReadOnlyList<int> columns) =>
        ReadRows([.. rows.Select(row => batch.FirstRow + row)], columns);

    private static Batch? Tried(Func<Batch> read)
    {
        try
        {
            return read();
        }
        catch (Fault fault) when (fault is not RemoteFault)
        {
            return null;
        }
    }

    private Batch ReadRows(long[] rows, IReadOnlyList<int> columns)
    {
        var chosen = new Batch(0, rows.Length);
        IEnumerable<Cells> Gathered()
        {
            CellBuilder[] cells = [.. columns.Select(column => chosen.Build(Columns[column]))];
            foreach (Batch read in ReadChosen(columns, new ChosenRows(rows)).OneByOne())
            {
                using Batch batch = read;
                foreach ((CellBuilder into, Cells from) in cells.Zip(batch.Columns))
                    into.AddRange(from);
            }
            foreach (CellBuilder column in cells)
                yield return column.Cells;
        }
        return chosen.With(Gathered());
    }

    /// <summary>
    /// The index of the one column of that name: exactly, or else apart from letter case and a leading #.
    /// </summary>
    public virtual int? Find(string name)
    {
        int[] Where(Func<string, bool> match) =>
            [.. Enumerable.Range(0, Columns.Count).Where(i => match(Columns[i].Name))];
        int[] found = Where(column => column == name) is { Length: > 0 } exact
            ? exact
            : Where(column => SameName(column, name));
        if (found is [] && Titles is [_, ..])
            found = [.. Enumerable.Range(0, Columns.Count).Where(index => SameName(TitledName(index), name))];
        if (found is [] && name is ['V', .. var digits] && int.TryParse(digits, out int place))
            return place >= 1 && place <= Columns.Count && (Names[place - 1] == "" || UniqueName(place - 1) == name)
                ? place - 1
                : null;
        return found.Length <= 1
            ? found.Cast<int?>().FirstOrDefault()
            : throw file.Bad(
                "",
                $"{found.Length} columns are named {Wording.Quote(name)}. Give each a name of its own, or call them by "
                    + $"their places: {Wording.List(found.Select(UniqueName))}."
            );
    }

    /// <summary>A column that shares its name with another goes by its place: V1, V2 and so on.</summary>
    public string UniqueName(int index) =>
        Names.Count(name => name == Names[index]) == 1 ? Names[index]
        : TextLayout.NameOfPlace(index) is var place && !Has(place) ? place
        : throw file.Bad(
            "",
            $"several columns are named {Wording.Quote(Names[index])}, and {Wording.Quote(place)}, which would stand "
                + "for one of them, is a name too. Give each column a name of its own."
        );

    /// <summary>
    /// The name to show the user: with its title, where that tells it from the others; or else its place.
    /// </summary>
    public string NameToOffer(int index) =>
        Names[index] == "" ? TextLayout.NameOfPlace(index)
        : TitledName(index) is var titled
        && titled != Names[index]
        && !Has(titled)
        && Enumerable.Range(0, Names.Count).Count(other => SameName(TitledName(other), titled)) == 1
            ? titled
        : UniqueName(index);

    public bool Has(string name) => Names.Any(column => SameName(column, name));

    /// <summary>Finds a column that must be there, and be of a plain type.</summary>
    /// <param name="name">The column.</param>
    /// <param name="namedBy">What the user named it with, for a message.</param>
    public int Require(string name, string namedBy)
    {
        int index = Find(name)
            ?? throw Fault.Usage(
                $"{namedBy}: {file.Name} has no column {Wording.Quote(name)}.{Wording.Suggestion(name, Names)} "
                    + HowItWasRead
            );
        return Columns[index].Kind != Kind.Nested
            ? index
            : throw file.Bad(
                $"column {Wording.Quote(name)}",
                $"it is a list, a map or a struct, and {namedBy} needs a plain column."
            );
    }

    public int RequireNumbers(string name, string namedBy) =>
        Require(name, namedBy) is var index && Columns[index].HoldsNumbers
            ? index
            : throw file.Bad(
                $"column {Wording.Quote(name)}",
                $"its type is {Columns[index].TypeName}, and {namedBy} needs numbers."
            );

    public Fault Bad(Batch batch, int row, Cells cells, string problem) =>
        file.Bad(
            $"{batch.Locate(row)}, column {Wording.Quote(cells.Column.Name)}",
            $"{CellNumbers.Show(cells, row)} {problem}"
        );

    public static bool SameName(string a, string b) =>
        a.AsSpan().Trim().TrimStart("# ").Equals(b.AsSpan().Trim().TrimStart("# "), StringComparison.OrdinalIgnoreCase);

    private string TitledName(int index) =>
        Titles.ElementAtOrDefault(index) is [_, ..] title ? $"{title} {Names[index]}" : Names[index];
}
