using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;

namespace GenomeAdjust.Tests;

/// <summary>A folder of its own for each test, in which DuckDB writes inputs and reads outputs.</summary>
public abstract class Workspace : IDisposable
{
    private readonly Lazy<DuckDBConnection> duckDb;

    protected Workspace() =>
        duckDb = new(() =>
        {
            var connection = new DuckDBConnection("DataSource=:memory:");
            connection.Open();
            using DuckDBCommand command = connection.CreateCommand();
            command.CommandText =
                "set threads = 1; create macro u(i, k) as ((hash(i * 16 + k) >> 11)::double + 0.5::double) / pow(2, "
                + "53)";
            command.ExecuteNonQuery();
            return connection;
        });

    public static string Repository { get; } = Above(AppContext.BaseDirectory);

    public string Folder { get; } = Directory.CreateTempSubdirectory("genomeadjust-test-").FullName;

    /// <summary>Every file below the folder, hidden ones too.</summary>
    public string[] Files =>
        [
            .. Directory
                .EnumerateFiles(Folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path))
                .Order(StringComparer.Ordinal),
        ];

    public static string Sample(string name) => Path.Join(Repository, "data-samples", name);

    /// <summary>
    /// Files that may not be kept in the repository. A test that needs them is skipped where they are absent.
    /// </summary>
    public static string Shared(string name)
    {
        string path = Path.GetFullPath(Path.Join(Repository, "..", "shared", name));
        Skip.IfNot(Path.Exists(path), $"../shared/{name} is not there.");
        return path;
    }

    public string At(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllBytes(At(name), bytes);
        return name;
    }

    public string Read(string name) => File.ReadAllText(At(name));

    public byte[] Bytes(string name) => File.ReadAllBytes(At(name));

    public JsonNode Json(string name) => JsonNode.Parse(Read(name))!;

    /// <summary>
    /// Runs SQL, in which <c>'./</c> starts a path in the folder, and u(i, k) is the k-th uniform draw of row i.
    /// </summary>
    public List<object[]> Sql(string query)
    {
        using DuckDBCommand command = duckDb.Value.CreateCommand();
        command.CommandText = query.Replace("'./", $"'{Folder}/", StringComparison.Ordinal);
        using var reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
            rows.Add([
                .. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i)),
            ]);
        return rows;
    }

    /// <summary>The rows of a query as text: fields joined by | and rows by blanks.</summary>
    public string Show(string query) =>
        string.Join(
            ' ',
            Sql(query)
                .Select(row =>
                    string.Join(
                        '|',
                        row.Select(value => Convert.ToString(value ?? "null", CultureInfo.InvariantCulture))
                    )
                )
        );

    /// <summary>A column of a file, with NaN for what is missing.</summary>
    public double[] Numbers(string file, string column, string rest = "")
    {
        string source = file.Contains(".parquet", StringComparison.Ordinal)
            ? $"'{At(file)}'"
            : $"read_csv('{At(file)}', nullstr = ['NA', ''], all_varchar = true, header = true)";
        return
        [
            .. Sql($"select \"{column}\"::double from {source} {rest}").Select(row => row[0] as double? ?? double.NaN),
        ];
    }

    public void Dispose()
    {
        StopServers();
        if (duckDb.IsValueCreated)
            duckDb.Value.Dispose();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Ends what a test has started beside its folder.</summary>
    protected virtual void StopServers() { }

    private static string Above(string folder) =>
        File.Exists(Path.Join(folder, "GenomeAdjust.sln")) ? folder : Above(Path.GetDirectoryName(folder)!);
}
