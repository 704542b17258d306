using System.Globalization;
using System.Text;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Tests;

/// <summary>
/// A table in any dialect, with decoy columns and ordinary damage to its header, gives its own p-values or a refusal.
/// <c>FUZZ_CASES</c> and <c>FUZZ_SEED</c> choose the tables.
/// </summary>
public class LayoutPropertyTests
{
    private static readonly string[] PNames = ["P", "pvalue", "p.value", "P-value", "PValue", "wald_pval"];

    private static readonly (string Name, Func<Random, int, string> Value)[] Decoys =
    [
        ("CHR", (random, _) => $"{random.Next(1, 3)}"),
        ("BP", (random, row) => $"{1000 * row + random.Next(1, 999)}"),
        ("SNP", (_, row) => $"rs{row + 1}"),
        ("gene", (random, _) => $"G{random.Next(50)}"),
        ("ID", (_, row) => $"{row + 1}"),
        ("A1", (random, _) => $"{"ACGTP"[random.Next(5)]}"),
        ("logFC", (random, _) => Text(random.NextDouble() * 4 - 2)),
        ("SE", (random, _) => Text(random.NextDouble() / 2)),
        ("FRQ", (random, _) => Text(random.NextDouble())),
        ("INFO", (random, _) => Text(0.8 + random.NextDouble() / 5)),
        ("padj", (random, _) => Text(random.NextDouble())),
        ("HetISq", (random, _) => Text(random.NextDouble())),
        ("foo", (random, _) => Text(random.NextDouble())),
        ("bar", (random, _) => random.Next(3) == 0 ? "NA" : Text(random.NextDouble())),
        ("N", (random, _) => $"{random.Next(500, 5000)}"),
        ("flag", (random, _) => $"{random.Next(2)}"),
        ("counts", (random, _) => $"{random.Next(30)},{random.Next(30)}"),
        ("my note", (random, _) => random.Next(2) == 0 ? "two words" : "one"),
    ];

    private string lastRefusal;

    public enum Damage
    {
        None,
        RowNames,
        RowNamesAndHeaderEndsInSeparator,
        LostName,
        LostLastName,
        SurplusName,
        SurplusLastNames,
        BlankForSeparator,
        DoubledSeparator,
        HeaderEndsInSeparator,
        RowsEndInSeparator,
        HashBeforeHeader,
        Title,
    }

    public static TheoryData<Damage> Damages => [.. Enum.GetValues<Damage>()];

    [Theory]
    [MemberData(nameof(Damages))]
    public void Gives_the_clean_result_or_a_refusal(Damage damage)
    {
        int cases = Fuzzer.Cases / 5;
        int read = 0;
        for (int seed = Fuzzer.FirstSeed; seed < Fuzzer.FirstSeed + cases; seed++)
        {
            var random = new Random(seed * 100 + (int)damage);
            double[] p = [.. Enumerable.Range(0, random.Next(2, 40)).Select(_ => Draw(random))];
            string name = PNames[random.Next(PNames.Length)];
            string text = Compose(name, p, damage, random);
            if (ReadP(text, random.Next(2) == 0 ? [name] : []) is not { } found)
            {
                // The effects are made up without regard to p, and so contradict a p column that is only guessed.
                Assert.True(
                    damage is not (Damage.None or Damage.Title or Damage.HashBeforeHeader)
                        || lastRefusal.Contains("does not follow the file's own 'logFC'", StringComparison.Ordinal),
                    $"seed {seed} is refused: {lastRefusal}\n{text}"
                );
                continue;
            }
            Assert.True(found.SequenceEqual(p), $"seed {seed} gives {string.Join(' ', found)} from:\n{text}");
            read++;
        }

        // Refusing everything would keep the property too.
        Assert.True(read >= cases / 10, $"only {read} of {cases} are read");
    }

    private static string Text(double value) => value.ToString("G4", CultureInfo.InvariantCulture);

    private static double Draw(Random random) =>
        double.Parse(Text(Math.Pow(random.NextDouble(), random.Next(1, 9))), CultureInfo.InvariantCulture);

    private static string Compose(string pName, double[] p, Damage damage, Random random)
    {
        string separator = new[] { "\t", ",", ";", "|", " ", "   " }[random.Next(6)];
        bool hasDecimalCommas = random.Next(4) == 0;
        bool quotesText = random.Next(4) == 0;
        var columns = Decoys.OrderBy(_ => random.Next()).Take(random.Next(1, 7)).ToList();
        columns.Insert(random.Next(columns.Count + 1), (pName, (_, row) => Text(p[row])));
        string Field(string value)
        {
            bool isNumber = double.TryParse(value, CultureInfo.InvariantCulture, out _);
            value = isNumber && hasDecimalCommas ? value.Replace('.', ',') : value;
            return value.Contains(separator[0]) || (quotesText && !isNumber) ? $"\"{value}\"" : value;
        }

        List<string> header = [.. columns.Select(column => Field(column.Name))];
        List<List<string>> rows =
        [
            .. p.Select((_, row) => columns.Select(column => Field(column.Value(random, row))).ToList()),
        ];
        Harm(header, rows, damage, Field, random);
        string lineEnd = random.Next(3) == 0 ? "\r\n" : "\n";
        return (random.Next(8) == 0 ? "\uFEFF" : "")
            + (damage == Damage.Title ? $"Table 2. P values of the second run{lineEnd}{lineEnd}" : "")
            + (
                damage == Damage.HashBeforeHeader && !quotesText && header[0][0] != '"'
                    ? "#" + " "[..random.Next(2)]
                    : ""
            )
            + string.Concat(rows.Prepend(header).Select(fields => string.Join(separator, fields) + lineEnd));
    }

    private static void Harm(
        List<string> header,
        List<List<string>> rows,
        Damage damage,
        Func<string, string> field,
        Random random
    )
    {
        int place = random.Next(header.Count - 1);
        if (damage is Damage.RowNames or Damage.RowNamesAndHeaderEndsInSeparator)
        {
            bool areNumbers = random.Next(2) == 0;
            for (int row = 0; row < rows.Count; row++)
                rows[row].Insert(0, areNumbers ? $"{row + 1}" : field($"row{row}"));
        }
        switch (damage)
        {
            case Damage.LostName or Damage.LostLastName:
                header.RemoveAt(damage == Damage.LostName ? place : header.Count - 1);
                break;
            case Damage.SurplusName or Damage.DoubledSeparator:
                header.Insert(place + 1, damage == Damage.SurplusName ? "extra" : "");
                break;
            case Damage.SurplusLastNames:
                header.AddRange(new[] { "extra", "N_case", "more" }[..random.Next(1, 4)]);
                break;
            case Damage.BlankForSeparator:
                header[place] += " " + header[place + 1];
                header.RemoveAt(place + 1);
                break;
            case Damage.HeaderEndsInSeparator or Damage.RowNamesAndHeaderEndsInSeparator:
                header.Add("");
                break;
            case Damage.RowsEndInSeparator:
                rows.ForEach(row => row.Add(""));
                break;
        }
    }

    /// <summary>Null for a refusal.</summary>
    private double[] ReadP(string text, string[] named)
    {
        var request = new PColumnRequest(named, null, null);
        try
        {
            Table table = Table.Open(
                new MemorySource(Encoding.UTF8.GetBytes(text)),
                new ReadSettings(new() { P = request })
            );
            PColumn column = new Roles(table, request).ChoosePColumns(_ => { }).Single();
            List<double> p = [];
            foreach (Batch read in table.Read(column.IndexesIn(table)).OneByOne())
            {
                using Batch batch = read;
                double[] keys = new double[batch.Rows];
                long rounded = 0;
                column.Read(batch.Columns[0], null, keys, ref rounded, (_, problem) => throw Fault.BadData(problem));
                p.AddRange(keys.Select(Key.ToP));
            }
            return [.. p];
        }
        catch (Fault refusal) when (refusal.Kind is FaultKind.BadData or FaultKind.Usage)
        {
            lastRefusal = refusal.Message;
            return null;
        }
    }
}
