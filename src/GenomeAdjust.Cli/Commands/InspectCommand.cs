using System.CommandLine;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Cli.Options;
using GenomeAdjust.Pipeline;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Cli.Commands;

internal static class InspectCommand
{
    private const int ShownRows = 5;
    private const int ShownColumns = 200;

    public static Verb Verb =>
        new(
            "inspect",
            "Show what would be read from a table, and why.",
            [JobArguments.Inputs, .. JobArguments.Reading],
            Run
        )
        {
            Examples = ["inspect results.tsv.gz"],
        };

    private static void Run(ParseResult parsed, Session session)
    {
        JobOptions options = JobArguments.Read(parsed, parsed.Paths(JobArguments.Inputs), "-");
        var warnings = new Warnings(session.Log);
        using InputSet inputs = InputSet.Find(options.Inputs, options.TempFolder);
        inputs.Warnings.ForEach(warnings.Add);
        Input first = inputs.Files[0];
        Table table = Table.Open(first.File, options.ReadSettings with { Warn = warnings.Add });
        string others = inputs.Files.Count > 1 ? $", the first of {inputs.Files.Count:N0}" : "";
        IEnumerable<string> names = table.Columns.Take(ShownColumns).Select(Describe);
        Screen.Print($"File:      {Wording.Printable(first.File.Name)}{others}");
        Screen.Print($"Format:    {table.Description}");
        Screen.Print($"Columns:   {string.Join(", ", names)}{(table.Columns.Count > ShownColumns ? ", ..." : "")}");
        if (first.Partitions.Any())
            Screen.Print(
                $"Partition: {Wording.List(first.Partitions.Select(partition => $"{partition.Key}={partition.Value}"))}"
            );
        foreach (PColumn column in new Detector(table, options.PColumns, warnings.Add).Choose())
        {
            Screen.Print($"\np column:  {string.Join(" with ", column.Columns.Select(Wording.Printable))}");
            Screen.Print($"Scale:     {column.ScaleName}\nReason:    {column.Reason}");
            if (column.OtherTests is [_, ..])
                Screen.Print($"Others:    {OtherTest.List(column.OtherTests)}");
            if (StatisticCheck.Disagreement(table, column) is { } disagreement)
                warnings.Add(disagreement);
            Screen.Print("\n" + Screen.Table(["row", "value", "read as p"], FirstValues(table, column)));
        }
    }

    private static string Describe(Column column) =>
        (column.Name.Length == 0 ? "(row names)" : Wording.Printable(column.Name))
        + (column.Schema is null ? "" : $" ({column.TypeName})");

    private static string[][] FirstValues(Table table, PColumn column)
    {
        if (table.Read(column.IndexesIn(table)).FirstOrDefault() is not { } load)
            return [];
        using Batch batch = load();
        Cells[] cells = [.. batch.Columns.Select(all => all.Slice(0, Math.Min(ShownRows, batch.Rows)))];
        double[] keys = new double[cells[0].Count];
        var problems = new Dictionary<int, string>();
        long rounded = 0;
        column.Read(cells[0], cells.ElementAtOrDefault(1), keys, ref rounded, problems.Add);
        return
        [
            .. keys.Select(
                (key, row) =>
                    new[]
                    {
                        $"{row + 1}",
                        string.Join(
                            "e",
                            cells.Select(part =>
                                part.Span.IsNull(row) ? "" : CellText.ToString(part.Column, part.Span[row])
                            )
                        ),
                        problems.GetValueOrDefault(row)
                            ?? (double.IsNaN(key) ? "missing" : CellText.ToString(key, PValueScale.P)),
                    }
            ),
        ];
    }
}
