using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// Writes Arrow schemas. Old fields and metadata keep their bytes, and so whatever is not understood.
/// </summary>
internal static class ArrowSchema
{
    public static Place Add(FlatBuilder builder, IEnumerable<Column> columns, (string Key, string Value)? provenance) =>
        builder.Table(
            0,
            builder.Tables([.. columns.Select(column => ArrowTypes.Add(builder, column))]),
            provenance is var (key, value) ? builder.Tables([Pair(builder, key, value)]) : null
        );

    /// <summary>
    /// A schema with further fields, in a builder that has started from the old one's bytes. Each key and value of the
    /// metadata is rewritten to a new value, or to null to drop it.
    /// </summary>
    public static Place Extend(
        FlatBuilder builder,
        FlatTable schema,
        Column[] added,
        Func<string, string, string?> rewrite,
        (string Key, string Value) provenance
    )
    {
        List<Place> pairs = [];
        foreach (FlatTable pair in schema.Tables(OfSchema.Metadata))
        {
            (string key, string value) = (pair.Text(0), pair.Text(1));
            if (key != provenance.Key && rewrite(key, value) is { } rewritten)
                pairs.Add(rewritten == value ? builder.Old(pair.Start) : Pair(builder, key, rewritten));
        }
        pairs.Add(Pair(builder, provenance.Key, provenance.Value));
        Place[] fields =
        [
            .. schema.Tables(OfSchema.Fields).Select(field => builder.Old(field.Start)),
            .. added.Select(column => ArrowTypes.Add(builder, column)),
        ];
        return builder.Table(
            schema.Has(OfSchema.Endianness) ? (int)schema.Value<ushort>(OfSchema.Endianness) : default(FlatValue),
            builder.Tables(fields),
            builder.Tables(pairs),
            schema.Target(OfSchema.Features) is { } features ? builder.Old(features) : null
        );
    }

    /// <summary>
    /// The same for the message in base64 that Parquet's metadata holds. Null where it cannot be read.
    /// </summary>
    public static string? Extend(
        string base64,
        Column[] added,
        Func<string, string, string?> rewrite,
        (string Key, string Value) provenance
    )
    {
        try
        {
            FlatTable message = Message.Unframed(Convert.FromBase64String(base64));
            var builder = new FlatBuilder(message.Bytes);
            Place schema = Extend(builder, message.Required(OfMessage.Header), added, rewrite, provenance);
            return Convert.ToBase64String(Message.OfSchema(builder, message.Value<short>(OfMessage.Version), schema));
        }
        catch (Exception e) when (e is FormatException or InvalidDataException)
        {
            return null;
        }
    }

    public static string? Metadata(FlatTable schema, string key) =>
        schema
            .Tables(OfSchema.Metadata)
            .Where(pair => pair.Text(0) == key)
            .Select(pair => pair.Text(1))
            .FirstOrDefault();

    private static Place Pair(FlatBuilder builder, string key, string value) =>
        builder.Table(builder.Text(key), builder.Text(value));
}
