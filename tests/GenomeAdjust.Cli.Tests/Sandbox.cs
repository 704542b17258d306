using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;

namespace GenomeAdjust.Cli.Tests;

public sealed record Outcome(int Code, string Out, string Error);

/// <summary>
/// A folder of its own for each test, in which the real program runs and DuckDB reads back what it wrote. The variable
/// <c>TESTED_BINARY</c> names a published binary to test in place of the one that is built with the tests.
/// </summary>
public abstract class Sandbox : IDisposable
{
    private readonly Lazy<DuckDBConnection> duckDb;

    protected Sandbox() =>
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

    public static string Binary { get; } =
        Environment.GetEnvironmentVariable("TESTED_BINARY") ?? Path.Join(AppContext.BaseDirectory, "GenomeAdjust.Cli");

    public static string Repository { get; } = Above(AppContext.BaseDirectory);

    public string Folder { get; } = Directory.CreateTempSubdirectory("genomeadjust-test-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Every file below the folder, hidden ones too.</summary>
    public string[] Files =>
        [
            .. Directory
                .EnumerateFiles(Folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path))
                .Order(StringComparer.Ordinal),
        ];

    public static string Sample(string name) => Path.Join(Repository, "data-samples", name);

    public static string Fixture(string name) => Path.Join(Repository, "tests", "GenomeAdjust.Cli.Tests", name);

    public static string Case(string name) => Fixture($"Cases/{name}");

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
    /// Starts a line of bash, in which <c>genomeadjust</c> at the start is the program itself, as the same process.
    /// </summary>
    public Process Start(string line)
    {
        string script = line.StartsWith("genomeadjust ", StringComparison.Ordinal)
            ? $"exec \"$BINARY\" {line["genomeadjust ".Length..]}"
            : line;
        var start = new ProcessStartInfo(
            "bash",
            ["-o", "pipefail", "-c", $"genomeadjust() {{ \"$BINARY\" \"$@\"; }}; {script}"]
        )
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BINARY"] = Binary, ["SAMPLES"] = Sample("") },
        };
        foreach ((string name, string value) in Variables)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            if (process.WaitForExit(TimeSpan.FromMinutes(3)))
                return new Outcome(process.ExitCode, output.Result, error.Result);
            process.Kill(entireProcessTree: true);
            throw new TimeoutException("The program hangs.");
        }
    }

    public Outcome Shell(string line) => Finish(Start(line));

    public Outcome Attempt(string arguments) => Shell($"genomeadjust {arguments}");

    /// <summary>Runs the program, which must succeed.</summary>
    public Outcome Run(string arguments)
    {
        Outcome outcome = Shell($"genomeadjust {arguments}");
        Assert.True(outcome.Code == 0, $"exit code {outcome.Code}: {outcome.Error}");
        return outcome;
    }

    /// <summary>
    /// Runs the program, which must fail with the exit code, say each of the phrases, and leave the folder as it was.
    /// </summary>
    public void Refuses(string arguments, int code, params string[] phrases)
    {
        string[] before = Files;
        Outcome outcome = Shell($"genomeadjust {arguments}");
        Assert.True(outcome.Code == code, $"exit code {outcome.Code}: {outcome.Error}");
        foreach (string phrase in phrases)
            Assert.True(
                outcome.Error.Contains(phrase, StringComparison.Ordinal),
                $"no \"{phrase}\" in: {outcome.Error}"
            );
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Equal(before, Files);
    }

    /// <summary>The megabytes that the program asks for when it refuses a job's budget.</summary>
    public long LeastMemory(string job) =>
        long.Parse(
            Shell($"genomeadjust adjust {job} --memory 1M").Error.Split("at least ")[1].Split('M')[0],
            CultureInfo.InvariantCulture
        );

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
        if (duckDb.IsValueCreated)
            duckDb.Value.Dispose();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    private static string Above(string folder) =>
        File.Exists(Path.Join(folder, "GenomeAdjust.sln")) ? folder : Above(Path.GetDirectoryName(folder)!);
}
