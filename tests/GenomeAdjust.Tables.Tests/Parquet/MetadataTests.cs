using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using ParquetSharp.Arrow;

namespace GenomeAdjust.Tables.Tests;

/// <summary>Page checksums, and the schemas that writers embed.</summary>
public class MetadataTests
{
    [Fact]
    public void A_changed_value_fails_its_pages_checksum()
    {
        byte[] file = ArrowWriter.Write();
        Assert.Equal(ArrowWriter.P, Values(file));
        file[file.AsSpan().IndexOf(BitConverter.GetBytes(ArrowWriter.P[1]))] ^= 1;
        Assert.Contains("fails its checksum", Assert.Throws<Fault>(() => Values(file)).Message);
    }

    /// <summary>Only the embedded schema knows the time zone, so Arrow shows by it that it took that schema.</summary>
    [Fact]
    public void Arrow_takes_its_schema_with_the_new_column()
    {
        using var reader = new FileReader(
            new MemoryStream(MemorySink.Copy(MemorySource.Table(ArrowWriter.Write()), "out.parquet"))
        );
        Assert.Equal(["when", "p", "added"], reader.Schema.FieldsList.Select(field => field.Name));
        Assert.Equal("Europe/Oslo", ((Apache.Arrow.Types.TimestampType)reader.Schema["when"].DataType).Timezone);
    }

    [Theory]
    [InlineData("pandas", "columns", "pandas_type", "\"float64\"")]
    [InlineData("org.apache.spark.sql.parquet.row.metadata", "fields", "type", "\"double\"")]
    [InlineData("parquet.avro.schema", "fields", "type", """["null","double"]""")]
    public void A_schema_in_JSON_gains_the_new_column(string key, string list, string typeKey, string type)
    {
        byte[] input = ArrowWriter.Write(new() { [key] = $$"""{"{{list}}": [{"name": "when"}, {"name": "p"}]}""" });
        using var reader = new FileReader(new MemoryStream(MemorySink.Copy(MemorySource.Table(input), "out.parquet")));
        using ParquetSharp.ParquetFileReader parquet = reader.ParquetReader;
        foreach (string json in new[] { parquet.FileMetaData.KeyValueMetadata[key], reader.Schema.Metadata[key] })
        {
            JsonArray columns = JsonNode.Parse(json)[list].AsArray();
            Assert.Equal(["when", "p", "added"], columns.Select(column => (string)column["name"]));
            Assert.Equal(type, columns[2][typeKey].ToJsonString());
        }
    }

    private static double[] Values(byte[] file)
    {
        using var sample = new TableSample(MemorySource.Table(file), 1);
        return sample.Numbers(1);
    }
}
