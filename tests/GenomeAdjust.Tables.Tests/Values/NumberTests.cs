using System.Globalization;
using System.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Tests;

/// <summary>The fast ways to read and write numbers, against those of .NET.</summary>
public class NumberTests
{
    private static IEnumerable<double> Doubles()
    {
        var random = new Random(3);
        for (int power = -1074; power < 1024; power++)
            yield return Math.ScaleB(1, power);
        for (int power = -323; power < 309; power++)
            yield return double.Parse($"1e{power}", CultureInfo.InvariantCulture);
        foreach (
            double edge in new[]
            {
                0,
                -0.0,
                double.MaxValue,
                2.2250738585072009e-308,
                1e23,
                123456789012345,
                9007199254740993,
            }
        )
            yield return edge;
        for (int i = 0; i < 100_000; i++)
        {
            yield return random.NextDouble();
            yield return -Math.Round(random.NextDouble() * 1000, random.Next(8));
            if (BitConverter.Int64BitsToDouble(random.NextInt64()) is var any && double.IsFinite(any))
                yield return any;
        }
    }

    [Fact]
    public void Written_digits_read_back_exactly_and_are_no_more_than_those_of_dotnet()
    {
        static string Digits(string text) => text.Split('e', 'E')[0].Replace(".", "").Trim('-', '0');
        byte[] buffer = new byte[CellText.LongestNumber];
        foreach (double value in Doubles())
        {
            string text = Encoding.UTF8.GetString(buffer, 0, ShortestDigits.Write(value, buffer));
            string theirs = value.ToString("R", CultureInfo.InvariantCulture);
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(value),
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture))
            );
            if (double.Parse(theirs, CultureInfo.InvariantCulture) == value)
                Assert.True(Digits(text).Length <= Digits(theirs).Length, $"{text} for {theirs}");
        }
    }

    [Fact]
    public void A_count_is_read_only_where_it_is_written_as_dotnet_would()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 200_000; trial++)
        {
            string text = random.GetString(trial % 2 == 0 ? "0123456789" : "0199/:.-e \u00b9\u00ff", random.Next(11));
            bool isCount = uint.TryParse(text, out uint expected) && $"{expected}" == text && text.Length <= 8;
            byte[] data = Encoding.Latin1.GetBytes($"7{text}77777777");
            Assert.Equal(isCount, PlainNumbers.TryReadCount(data, new(1, text.Length), out long count));
            Assert.Equal(isCount ? expected : 0, count);
        }
    }

    [Fact]
    public void Parsing_rounds_as_dotnet_does()
    {
        foreach ((int index, double value) in Doubles().Index())
        {
            string text = value.ToString($"G{1 + index % 19}", CultureInfo.InvariantCulture);
            Assert.True(NumberText.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out double parsed), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), parsed);
        }
    }

    [Fact]
    public void Digits_that_are_read_at_once_are_those_of_dotnet_and_of_no_other_text()
    {
        var random = new Random(5);
        var plain = new System.Text.RegularExpressions.Regex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?$");
        var block = new PlainNumbers();
        for (int trial = 0; trial < 60_000; trial++)
        {
            string letters = trial % 2 == 0 ? "0123456789012345678900.-" : "019.-+e:/ \u00ff\u0080";
            string[] texts =
            [
                .. Enumerable.Range(0, 1 + trial % 16).Select(_ => random.GetString(letters, random.Next(18))),
            ];
            string line = random.GetString("9.-\t", 16);
            Extent[] cells = [.. texts.Select(text => new Extent((line += text).Length - text.Length, text.Length))];
            double[] numbers = new double[block.Take(Encoding.Latin1.GetBytes(line), cells, (byte)'.')];
            block.CopyTo(numbers);
            foreach ((int cell, string text) in texts.Index())
            {
                bool isRead = (block.Others >> cell & 1) == 0;
                Assert.True(isRead == (plain.IsMatch(text) && text.Length < 16), text);
                Assert.Equal(isRead && text.Contains('.'), (block.Fractions >> cell & 1) == 1);
                if (isRead)
                    Assert.Equal(
                        BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
                        BitConverter.DoubleToInt64Bits(numbers[cell])
                    );
            }
            Assert.Equal(0u, (block.Others | block.Fractions) >> texts.Length);
        }
    }

    [Theory]
    [InlineData(0.012301, PValueScale.P, 3, 0.05, "0.0124")]
    [InlineData(0.05, PValueScale.P, 1, 0.05, "0.05")]
    [InlineData(0.99991, PValueScale.P, 2, 0.05, "1")]
    [InlineData(9.991e-9, PValueScale.P, 3, 0.05, "1e-08")]
    [InlineData(0.0511, PValueScale.P, 1, 0.055, "0.052")]
    [InlineData(0.0551, PValueScale.P, 1, 0.055, "0.06")]
    [InlineData(-399.5, PValueScale.P, 2, 0.05, "3.2e-400")]
    [InlineData(-399.001, PValueScale.P, 2, 0.05, "1e-399")]
    [InlineData(0.002, PValueScale.NegativeLog10, 2, 0.05, "2.6")]
    [InlineData(0.0499, PValueScale.NegativeLog10, 2, 0.05, "1.3018")]
    [InlineData(0.002, PValueScale.Log10, 2, 0.05, "-2.6")]
    [InlineData(-399.5, PValueScale.NegativeLog10, 1, 0.05, "300")]
    [InlineData(double.NegativeInfinity, PValueScale.NegativeLog10, 1, 0.05, "Inf")]
    public void Rounding_loses_significance_but_no_discovery(
        double key,
        PValueScale scale,
        int digits,
        double alpha,
        string expected
    )
    {
        byte[] text = new byte[CellText.LongestNumber];
        Assert.Equal(
            expected,
            Encoding.UTF8.GetString(text, 0, new Rounding(digits, [alpha]).Format(key, scale, text))
        );
    }

    [Theory]
    [InlineData("2.5e-400", -399.60205999132796)]
    [InlineData("0.0025E-397", -399.60205999132796)]
    [InlineData("250,0D-402", -399.60205999132796)]
    [InlineData("0.000e-400", double.NegativeInfinity)]
    public void Tiny_numbers_keep_their_logarithm(string text, double log10) =>
        Relative.Equal(log10, NumberText.TinyLog10(Encoding.UTF8.GetBytes(text)), 1e-15);
}
