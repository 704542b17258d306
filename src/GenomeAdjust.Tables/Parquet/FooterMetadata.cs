using GenomeAdjust.Tables.Arrow;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>The keys and values in the footer of a file that has gained columns.</summary>
internal static class FooterMetadata
{
    /// <param name="metadata">The footer's keys and values.</param>
    /// <param name="added">The new columns.</param>
    /// <param name="provenance">The entry for this run.</param>
    /// <param name="dropped">Is told each key that is left out because its value cannot be read.</param>
    public static IEnumerable<ThriftStruct> Extend(
        IEnumerable<ThriftStruct> metadata,
        Column[] added,
        string provenance,
        Action<string> dropped
    )
    {
        List<ThriftStruct> pairs = [.. metadata];
        (string Key, string Value) runs = EmbeddedSchemas.Runs(
            pairs.Find(pair => pair.Text(PairField.Key) == EmbeddedSchemas.ProvenanceKey)?.Text(PairField.Value),
            provenance
        );
        Func<string, string, string?> rewrite = EmbeddedSchemas.InStep(added, dropped);
        foreach (ThriftStruct pair in pairs.Where(pair => pair.Text(PairField.Key) != EmbeddedSchemas.ProvenanceKey))
        {
            string key = pair.Text(PairField.Key) ?? "";
            string value = pair.Text(PairField.Value) ?? "";
            string? extended =
                key == "ARROW:schema"
                    ? ArrowSchema.Extend(value, added, rewrite, runs)
                    : EmbeddedSchemas.ExtendJson(key, value, added);
            if (extended is null)
                dropped(key);
            else
                yield return extended == value ? pair : Footers.Pair(key, extended);
        }
        yield return Footers.Pair(runs.Key, runs.Value);
    }
}
