using System.Text.Json.Nodes;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Parquet in, Parquet out.</summary>
public class ParquetTests : Sandbox
{
    [Theory]
    [InlineData("pandas")]
    [InlineData("ARROW:schema")]
    public void Metadata_that_cannot_be_read_is_dropped_with_a_warning(string key)
    {
        Sql($"copy (select 0.5::double as p) to './in.parquet' (kv_metadata {{'{key}': 'not a schema'}})");
        Assert.Contains($"metadata '{key}' cannot be read", Run("adjust in.parquet -o out.parquet").Error);
    }

    private const string P = "case when u(i, 1) > 0.01 then pow(u(i, 2), 3) end";

    [Fact]
    public void The_main_job_adds_every_method_and_keeps_the_rest()
    {
        Outcome outcome = Run(
            $"adjust $SAMPLES/gwas.parquet -o out.parquet -m {string.Join(',', Oracle.Basic)} --reject --summary s.json"
        );
        double[] p = Numbers("out.parquet", "p_value");
        foreach ((int index, string method) in Oracle.Basic.Index())
        {
            string column = $"p_value_{method.Replace('-', '_')}";
            double[] expected = Oracle.Adjust(method, p);
            Relative.Equal(expected, Numbers("out.parquet", column), 1e-12, method);
            Assert.Equal(
                expected.Select(q =>
                    double.IsNaN(q) ? q
                    : q <= 0.05 ? 1
                    : 0
                ),
                Numbers("out.parquet", $"{column}_reject")
            );
            JsonNode summary = Json("s.json")["columns"][0]["methods"][index];
            Assert.Equal(
                (expected.Count(q => q <= 0.05), p.Where((_, i) => expected[i] <= 0.05).Max()),
                ((int)summary["discoveries"], (double)summary["p_cutoff"])
            );
        }
        Assert.Equal(
            Show($"from '{Sample("gwas.parquet")}'"),
            Show("select columns(c -> c not like 'p_value_%') from './out.parquet'")
        );
        Assert.Contains("Taking p from 'p_value'", outcome.Error);
        Assert.Matches(@"p_value_bh +bh +4,9\d\d +\d+ +\d+ ", outcome.Out);
        Assert.Equal(["out.parquet", "s.json"], Files);
    }

    [Theory]
    [InlineData("double", "compression uncompressed")]
    [InlineData("float", "compression snappy")]
    [InlineData("double", "compression zstd, parquet_version v2")]
    [InlineData("float", "compression gzip, parquet_version v2")]
    [InlineData("double", "compression brotli, row_group_size 2048")]
    [InlineData("double", "compression lz4_raw, row_group_size 1000000")]
    [InlineData("decimal(4, 3)", "compression snappy")]
    [InlineData("decimal(18, 17)", "parquet_version v2")]
    [InlineData("decimal(38, 30)", "compression snappy")]
    [InlineData("varchar", "compression snappy")]
    [InlineData("varchar", "parquet_version v2")]
    [InlineData("decimal(3, 2)::double", "compression snappy")]
    [Trait("Length", "Long")]
    public void Reads_p_in_each_type_encoding_and_codec(string type, string options)
    {
        Sql($"copy (select i, ({P})::{type} as p from range(140000) t(i)) to './in.parquet' ({options})");
        Run("adjust in.parquet -o out.parquet -m bh");
        double[] p =
        [
            .. Sql(
                    $"select p{(type.StartsWith("decimal", StringComparison.Ordinal) ? "::varchar" : "")}::double "
                        + "from './in.parquet'"
                )
                .Select(row => row[0] as double? ?? double.NaN),
        ];
        Relative.Equal(Oracle.Adjust("bh", p), Numbers("out.parquet", "p_bh"), 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70_000)]
    [InlineData(140_002)]
    public void One_double_among_values_that_fit_a_float_keeps_its_digits(int row)
    {
        Sql(
            $"copy (select if(i = {row}, 1e-9 / 3, ({P})::float::double) as p from range(140003) t(i)) "
                + "to './in.parquet' (row_group_size 20000)"
        );
        Run("adjust in.parquet -o out.parquet -m bh");
        Relative.Equal(Oracle.Adjust("bh", Numbers("in.parquet", "p")), Numbers("out.parquet", "p_bh"), 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_table_without_p_values_gets_its_columns(int rows)
    {
        Sql($"copy (select i, null::double as p from range({rows}) t(i)) to './in.parquet'");
        Run("adjust in.parquet -p p -o out.parquet -m hommel,qvalue --reject");
        Assert.Equal(
            $"{rows}|0|0",
            Show("select count(*), count(p_hommel), count(p_qvalue_reject) from './out.parquet'")
        );
    }

    [Fact]
    public void New_chunks_have_statistics_and_the_footer_records_the_run()
    {
        Sql(
            "copy (select i % 7 as kind, (i + 1) / 5000 as p from range(5000) t(i)) to './in.parquet' "
                + "(row_group_size 2048, kv_metadata {study: 'x'})"
        );
        Run("adjust in.parquet -o out.parquet -m bonferroni --tests 6000");
        Run("adjust out.parquet -o again.parquet -m by");
        Assert.Equal(
            Show(
                "select min(p_by), max(p_by), count(*) - count(p_by) from read_parquet('./again.parquet', "
                    + "file_row_number = true) group by file_row_number // 2048 order by min(p)"
            ),
            Show(
                "select stats_min_value::double, stats_max_value::double, stats_null_count from "
                    + "parquet_metadata('./again.parquet') where path_in_schema = 'p_by' order by row_group_id"
            )
        );
        Assert.Equal(
            "True",
            Show("select bool_and(bloom_filter_excludes) from parquet_bloom_probe('./again.parquet', 'kind', 100)")
        );
        Assert.Equal(
            "False",
            Show("select bool_or(bloom_filter_excludes) from parquet_bloom_probe('./again.parquet', 'kind', 3)")
        );
        Assert.Equal("x", Metadata("again.parquet", "study"));
        JsonNode runs = JsonNode.Parse(Metadata("again.parquet", "genomeadjust"));
        Assert.Equal(
            (Shell("genomeadjust --version").Out.Trim(), "bonferroni", 6000, "by", 5000),
            (
                (string)runs[0]["version"],
                (string)runs[0]["methods"][0],
                (int)runs[0]["columns"][0]["tests"],
                (string)runs[1]["methods"][0],
                (int)runs[1]["columns"][0]["tests"]
            )
        );
    }

    /// <summary>ParquetSharp wraps Arrow C++, which is the reader of pyarrow and of R's arrow.</summary>
    [Theory]
    [InlineData("$SAMPLES/gwas.parquet", "p_value", "out.parquet")]
    [InlineData("$SAMPLES/expression.csv", "pvalue", "out.parquet")]
    [InlineData("$SAMPLES/gwas.parquet", "p_value", "hits.parquet")]
    [InlineData("$SAMPLES/gwas.glm.linear --where TEST=ADD", "P", "out.parquet")]
    public async Task Arrow_reads_every_column_of_an_output(string input, string p, string output)
    {
        Run($"adjust {input} -o out.parquet -m bh --reject --hits hits.parquet");
        using var file = new ParquetSharp.Arrow.FileReader(At(output));
        using var batches = file.GetRecordBatchReader();
        List<double> adjusted = [];
        while (await batches.ReadNextRecordBatchAsync() is { } batch)
            adjusted.AddRange(((Apache.Arrow.DoubleArray)batch.Column($"{p}_bh")).Select(value => value ?? double.NaN));
        Assert.Equal(
            Show($"select column_name from (describe './{output}')"),
            string.Join(' ', file.Schema.FieldsList.Select(field => field.Name))
        );
        Assert.NotEmpty(adjusted);
        Assert.Equal(Numbers(output, $"{p}_bh"), adjusted);
    }

    [SkippableFact]
    public void Embedded_schemas_gain_the_new_columns()
    {
        Run($"adjust {Shared("real/opentargets_locus_breaker.snappy.parquet")} -o spark.parquet -m bh");
        JsonNode field = JsonNode
            .Parse(Metadata("spark.parquet", "org.apache.spark.sql.parquet.row.metadata"))["fields"]
            .AsArray()[^1];
        Assert.Equal(("pValue_neglog10_bh", "double"), ((string)field["name"], (string)field["type"]));

        Run($"adjust {Shared("real/jaxqtl_cis_qtl_pairs.22.parquet")} -o arrow.parquet -m bh --reject");
        Assert.Equal(
            "pval_nominal_bh_reject",
            (string)JsonNode.Parse(Metadata("arrow.parquet", "pandas"))["columns"].AsArray()[^1]["name"]
        );
        using var reader = new Apache.Arrow.Ipc.ArrowStreamReader(
            new MemoryStream(Convert.FromBase64String(Metadata("arrow.parquet", "ARROW:schema")))
        );
        Assert.Equal(
            Show("select column_name from (describe './arrow.parquet')"),
            string.Join(' ', reader.Schema.FieldsList.Select(column => column.Name))
        );
        Assert.Equal(["double", "bool"], reader.Schema.FieldsList.TakeLast(2).Select(column => column.DataType.Name));
        Assert.Contains("pval_nominal_bh", reader.Schema.Metadata["pandas"]);
    }

    private string Metadata(string file, string key) =>
        Show($"select decode(value) from parquet_kv_metadata('./{file}') where decode(key) = '{key}'");
}
