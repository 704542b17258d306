using System.Text;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Tests;

/// <summary>Quotes that are followed by bit masks, against fields that are known and the search byte by byte.</summary>
public class QuoteTests
{
    [Theory]
    [InlineData(',', "x,;\t\"", true)]
    [InlineData('\t', "x,\t \"", true)]
    [InlineData(' ', "x \t\"", true)]
    [InlineData(',', "x,\n\"", false)]
    public void Quoted_fields_come_back_wherever_a_block_ends(char separator, string letters, bool isTidy)
    {
        var random = new Random(4);
        string[][] rows = [.. Enumerable.Range(0, 3000).Select(_ => Enumerable.Range(0, 3).Select(Field).ToArray())];
        string Field(int _) => $"a{random.GetString(letters, random.Next(random.Next(10) == 0 ? 150 : 6))}";
        string Written(string field) =>
            field.All(char.IsLetter) && random.Next(2) == 0 ? field : $"\"{field.Replace("\"", "\"\"")}\"";
        byte[] text = Encoding.UTF8.GetBytes(
            string.Concat(rows.Select(row => string.Join(separator, row.Select(Written)) + "\r\n"[random.Next(2)..]))
        );
        var dialect = new Dialect((byte)separator);
        Assert.Equal(isTidy, TidyQuotes.AreIn(text, dialect));

        using var index = new LineIndex(text, dialect);
        var extents = new Extent[index.Count];
        for (int field = 0; field < 3; field++)
        {
            index.Fields(field, index.Lines, extents);
            Assert.Equal(
                rows.Select(row => row[field]),
                extents.Select(cell => Encoding.UTF8.GetString(text, cell.Start, cell.Length))
            );
        }
    }

    [Theory]
    [InlineData(',')]
    [InlineData('\t')]
    [InlineData(' ')]
    public void Whatever_passes_as_tidy_has_the_quoted_fields_that_the_search_finds(char separator)
    {
        var random = new Random(5);
        var dialect = new Dialect((byte)separator);
        int tidy = 0;
        for (int trial = 0; trial < 200_000; trial++)
        {
            string line = random.GetString($"\"\"\"\"{separator}{separator}a \t\\\n", random.Next(12));
            byte[] text = Encoding.UTF8.GetBytes($"{new string('a', 55)}{separator}{line}\n");
            if (!TidyQuotes.AreIn(text, dialect))
                continue;
            bool[] isQuoted = new bool[text.Length];
            for (var fields = new QuotedFields(text, dialect); fields.MoveNext(); tidy++)
                isQuoted.AsSpan(fields.Open..fields.Close).Fill(true);
            for (int at = 0, quotes = 0; at < text.Length; at++)
            {
                quotes += text[at] == '"' ? 1 : 0;
                Assert.True(text[at] == '"' || isQuoted[at] == (quotes % 2 == 1), line);
            }
        }
        Assert.InRange(tidy, 5000, int.MaxValue);
    }
}
