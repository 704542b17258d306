using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>One new column: the first group of a pattern, in each cell of another.</summary>
internal sealed record Extraction(string Name, NamedColumn Source, Regex Pattern)
{
    /// <summary>The first = ends the name and the next colon the column, so the pattern may hold both.</summary>
    public static Extraction Parse(string text, Option option)
    {
        if (text.Split('=', 2) is not [[_, ..] name, var rest] || rest.Split(':', 2) is not [[_, ..] column, var typed])
            throw Fault.Usage(
                $@"{option} must be {option.Placeholder}, as in 'clu=pid:(clu_\d+)', not {Wording.Quote(text)}."
            );
        Regex pattern = Compile(typed, option);
        return pattern.GetGroupNumbers().Contains(1)
            ? new(name, new(column, option), pattern)
            : throw Fault.Usage(
                $"{option}: {Wording.Quote(typed)} has no group. Put parentheses around the part that is wanted."
            );
    }

    /// <summary>A group that is empty, or takes no part in the match, gives a missing value.</summary>
    public Cells Derive(Table table, Batch batch, Cells source, Column column)
    {
        ByteBuffer bytes = batch.Own(new ByteBuffer());
        Scratch<Extent> extents = batch.Allocate<Extent>();
        var matcher = new Matcher(Pattern);
        Extent Cut(int row)
        {
            Match match = matcher.Match(CellText.ToString(source, row));
            if (!match.Success)
                throw table.Bad(
                    batch,
                    row,
                    source,
                    $"does not match {Wording.Quote($"{Pattern}")} of {Source.NamedBy}. Every row must; end the "
                        + "pattern in |$ to give such rows a missing value."
                );
            int start = bytes.Count;
            Encoding.UTF8.GetBytes(match.Groups[1].ValueSpan, bytes);
            return bytes.Count == start ? Extent.Null : new(start, bytes.Count - start);
        }

        DistinctCells.Map(source, extents.Span, Cut);
        return new Cells(column, bytes.Memory, extents.Memory);
    }

    /// <summary>This engine never backtracks, so no pattern takes more than linear time.</summary>
    private static Regex Compile(string pattern, Option option)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (RegexParseException fault)
        {
            string words = JsonNamingPolicy.KebabCaseLower.ConvertName($"{fault.Error}").Replace('-', ' ');
            throw Fault.Usage(
                $"{option}: {Wording.Quote(pattern)} is no regular expression: {words} at character {fault.Offset}."
            );
        }
        catch (NotSupportedException)
        {
            throw Fault.Usage(
                $"{option}: {Wording.Quote(pattern)} cannot be matched in linear time. Write it without lookarounds, "
                    + "backreferences, atomic groups and huge repeats."
            );
        }
    }
}
