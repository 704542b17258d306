using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Parquet;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Tables.Tests;

/// <summary>
/// Apache's test files. Most hold no p-values, so a column is added through the code that the program uses.
/// </summary>
public class CompatibilityTests : Workspace
{
    private static IEnumerable<string> All =>
        Directory.GetFiles(Shared("parquet-testing"), "*.parquet").Order(StringComparer.Ordinal);

    [SkippableFact]
    [Trait("Length", "Long")]
    public void A_column_can_be_added_to_every_file_and_the_others_stay()
    {
        var unreadable = new List<string>();
        foreach (string path in All)
        {
            var table = (ParquetTable)Open(path);
            var numbered = new AddedColumn(
                Column.Number("added"),
                batch =>
                {
                    CellBuilder cells = batch.Build(Column.Number("added"));
                    for (int row = 0; row < batch.Rows; row++)
                        cells.Add((double)batch.FirstRow + row);
                    return cells.Cells;
                }
            );
            Copy(table, "out.parquet", numbered);
            Assert.True(
                File.ReadAllBytes(path)
                    .AsSpan(0, (int)table.DataEnd)
                    .SequenceEqual(Bytes("out.parquet").AsSpan(0, (int)table.DataEnd)),
                path
            );
            Assert.Equal(
                table.Columns.Select(column => column.Name).Append("added"),
                Open(At("out.parquet")).Columns.Select(column => column.Name)
            );
            if (TryShow($"select md5(string_agg(t::varchar)), count(*) from '{path}' t") is not { } before)
            {
                unreadable.Add(Path.GetFileName(path));
                continue;
            }
            Assert.Equal(
                before,
                Show(
                    "select md5(string_agg(t::varchar)), count(*) from (select * exclude (added) from "
                        + "'./out.parquet') t"
                )
            );
            Assert.Equal(
                Enumerable.Range(0, (int)table.ExpectedRows).Select(row => (double)row),
                Numbers("out.parquet", "added")
            );
        }
        Assert.True(unreadable.Count <= 6, $"DuckDB cannot read the inputs {string.Join(", ", unreadable)}");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public void Every_plain_column_decodes_to_what_DuckDB_reads()
    {
        int compared = 0;
        foreach (string path in All)
        {
            Table table = Open(path);
            foreach (
                (int index, Column column) in table.Columns.Index().Where(column => column.Item.Kind != Kind.Nested)
            )
            {
                List<string> texts = [];
                foreach (Batch read in table.Read([index]).OneByOne())
                {
                    using Batch batch = read;
                    CellSpan cells = batch.Columns[0].Span;
                    for (int row = 0; row < batch.Rows; row++)
                        texts.Add(
                            cells.IsNull(row) ? ""
                            : column.Kind == Kind.Binary ? Convert.ToHexString(cells[row])
                            : CellText.ToString(column, cells[row])
                        );
                }
                Assert.Equal(table.ExpectedRows, texts.Count);
                string name = $"\"{column.Name}\"";
                string type = TryShow($"select typeof({name}), count({name}) from '{path}' group by all")
                    ?.Split('|')[0];
                if (type is null or "" || path.EndsWith("int96_from_spark.parquet", StringComparison.Ordinal))
                    continue;
                Write(
                    "ours.txt",
                    string.Concat(
                        texts.Select(text => $"{Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(text))};\n")
                    )
                );
                string ours = "nullif(decode(unhex(rtrim(line, ';'))), '')",
                    theirs = column.Kind == Kind.Binary ? $"nullif(hex({name}), '')"
                    : type == "VARCHAR" ? $"nullif({name}, '')"
                    : name;
                Assert.True(
                    Show(
                        $"select count(*) from '{path}' positional join read_csv('./ours.txt', header = false, "
                            + $"columns = {{line: 'varchar'}}) where {theirs} is distinct from "
                            + $"{ours}::{(column.Kind == Kind.Binary ? "varchar" : type)}"
                    ) == "0",
                    $"{path}, {column.Name}"
                );
                compared++;
            }
        }
        Assert.True(compared > 200, $"only {compared} columns were compared");
    }

    [SkippableTheory]
    [InlineData("uniform_encryption")]
    [InlineData("encrypt_columns_plaintext_footer")]
    public void An_encrypted_file_is_refused(string name)
    {
        string path = Shared($"parquet-testing/{name}.parquet.encrypted");
        Assert.Contains("is an encrypted Parquet file", Assert.Throws<Fault>(() => Open(path)).Message);
    }

    private static Table Open(string path) =>
        Table.Open(FileSource.At(path, Path.GetTempPath()), new ReadSettings(new()));

    private void Copy(Table table, string name, AddedColumn added)
    {
        using Sink sink = FileSink.Create(At(name), name);
        new TableCopy(table, OutputFormat.Of(name)).Write(
            [added],
            sink,
            new CopySettings("{}", new([]), null),
            new Workers(2)
        );
    }

    private string TryShow(string query)
    {
        try
        {
            return Show(query);
        }
        catch (System.Data.Common.DbException)
        {
            return null;
        }
    }
}
