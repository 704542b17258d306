using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Frames;

/// <summary>A caller's data frame, in the place of a file. It has cells, and no bytes.</summary>
internal sealed class FrameSource : Source
{
    private FrameSource(string name, CallerLink link, int number, long rows, Column[] columns)
        : base(
            name,
            new FileIdentity(new FileNode(-2, number), 8 * (1 + rows * columns.Length), 0, IsRegular: false)
        ) => (Link, Number, Rows, Columns) = (link, number, rows, columns);

    public CallerLink Link { get; }

    /// <summary>Its place among the frames of the call.</summary>
    public int Number { get; }

    public long Rows { get; }

    public Column[] Columns { get; }

    /// <summary>
    /// From the caller's description: a name, a number of rows, and the names and types of the columns.
    /// </summary>
    public static FrameSource Of(JsonNode frame, int number, CallerLink link)
    {
        IEnumerable<string> Texts(string key) => frame[key]!.AsArray().Select(text => (string)text!);
        Column[] columns =
        [
            .. Texts("names")
                .Zip(Texts("types"), ColumnOf)
                .Select((column, index) => column with { IsTyped = true, Origin = new(number, index) }),
        ];
        return new((string)frame["name"]!, link, number, (long)frame["rows"]!, columns);
    }

    public override SourceReader Open() => new Zeros();

    private static Column ColumnOf(string name, string type) =>
        type switch
        {
            "float64" => Column.Number(name),
            "float32" => new(name, Kind.Floating, sizeof(float)),
            "int64" => Column.Integer(name),
            "int32" => new(name, Kind.Signed, sizeof(int)),
            "uint64" => new(name, Kind.Unsigned, sizeof(ulong)),
            "bool" => Column.Boolean(name),
            "text" => Column.Text(name),
            _ => new(name, Kind.Nested),
        };

    private sealed class Zeros : SourceReader
    {
        public override void Read(long offset, Span<byte> destination) => destination.Clear();

        public override void Dispose() { }
    }
}
