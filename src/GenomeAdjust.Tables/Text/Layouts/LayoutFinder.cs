using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>
/// Works out the layout from the first lines. Each separator gives some readings; those that make no sense of the table
/// are dropped. Where the rest would give different results, the file is refused.
/// </summary>
internal static class LayoutFinder
{
    /// <summary>Returns null where the sample, which holds whole lines, has no table.</summary>
    public static TextLayout? Find(ReadOnlySpan<byte> sample, ReadSettings settings)
    {
        if (VcfTable.IsVcf(sample))
            return OfVcf(sample, settings);
        int start = Start(sample, settings.Layout.SkippedLines ?? 0);
        List<Reading> readings = [];
        foreach (byte separator in settings.Layout.Separator is { } stated ? [stated] : "\t;,| \n"u8)
        {
            if (separator == Dialect.Blanks && readings.Exists(RulesOutBlanks))
                break;
            if (
                separator is not (Dialect.Blanks or Dialect.SingleColumn)
                && settings.Layout.Separator is null
                && !sample[start..].Contains(separator)
            )
                continue;
            var split = new SplitSample(sample, start, new Dialect(separator), settings);
            Reading[] found = Readings.Of(split, settings);
            if (
                separator == Dialect.Comma
                && settings.Layout is { Separator: null, Mark: not DecimalMark.Point }
                && found.Any(reading => DecimalCommas.ExplainAllCommas(split, reading))
            )
                continue;
            if (settings.Layout.SkippedLines is null && found is [var first, ..])
                RefuseRowsAboveHeader(split, first);
            if (found is [{ IsRegular: true, Tested.Count: > 0, Objections: [] } plain] && separator != Dialect.Blanks)
                return DecimalCommas.Settle(plain, settings);
            readings.AddRange(found);
        }
        return readings is [] ? null : DecimalCommas.Settle(Choose(readings), settings);
    }

    private static TextLayout? OfVcf(ReadOnlySpan<byte> sample, ReadSettings settings)
    {
        var dialect = new Dialect(Dialect.Tab) { HasQuotes = false };
        return new SplitSample(sample, Start(sample, 0), dialect, settings).Lines is [var header, ..]
            ? new TextLayout(dialect, header.Values, header.Place, header.Place.End)
            : null;
    }

    /// <summary>Passes the byte-order mark, the skipped lines, and any empty or ## lines after them.</summary>
    private static int Start(ReadOnlySpan<byte> sample, int skippedLines)
    {
        int start = sample.StartsWith("\uFEFF"u8) ? 3 : 0;
        while (
            start < sample.Length
            && (skippedLines-- > 0 || sample[start..] is [(byte)'\r' or (byte)'\n', ..] or [(byte)'#', (byte)'#', ..])
        )
        {
            start += sample[start..].IndexOfAny((byte)'\r', (byte)'\n');
            start += sample[start..].StartsWith("\r\n"u8) ? 2 : 1;
        }
        return start;
    }

    /// <summary>
    /// Split at blanks, the name "adjusted p" would yield a column p. Only tabs are ever mixed up with blanks.
    /// </summary>
    private static bool RulesOutBlanks(Reading reading) =>
        reading.IsRegular
        || (reading is { Tested.Count: > 0, Objections: [] } && reading.Layout.Dialect.Separator != Dialect.Tab);

    /// <summary>
    /// Sorting a file with its header can put that below some rows, which would then pass for a title.
    /// </summary>
    private static void RefuseRowsAboveHeader(SplitSample split, Reading reading)
    {
        if (
            reading is { Layout.Header: { } header, Objections: [] }
            && split.Lines.Find(line =>
                line.Place.Start < header.Start
                && line.IsFullRow(split.Width)
                && reading.Tested.Values.Any(field => field < line.Width && SampleLine.IsNumber(line.Values[field]))
            )
                is { } row
        )
            throw new TextFault(
                row.Place.Start,
                "it looks like a row, but stands above the header. "
                    + $"Move the header to the top, or give the number of lines above it with {Setting.SkippedLines}."
            );
    }

    private static Reading Choose(List<Reading> readings)
    {
        Reading[] named = [.. readings.Where(reading => reading.Tested.Count > 0)];
        if (named is [])
            return WithoutNamedColumn(readings);
        Reading[] sound =
        [
            .. named
                .Where(reading => reading.Objections is [])
                .OrderByDescending(reading => reading.Support)
                .ThenBy(Unusualness),
        ];
        if (sound is [])
            return named is [{ Pairing: Pairing.OneToOne } whole, ..] ? Doubted(whole) : throw NoneFits(named);
        if (Array.Find(sound, reading => reading.IsProved) is { } proved)
            return Array.Find(sound, reading => reading.Difference(proved) is null)!;

        // Values with blanks in them, such as the names of pathways, make any header look broken when split at blanks.
        IEnumerable<Reading> broken = readings.Where(reading =>
            reading.Pairing == Pairing.Broken
            && (
                reading.Layout.Dialect.Separator != Dialect.Blanks
                || sound.Any(other => other.Layout.Dialect == reading.Layout.Dialect)
            )
        );
        foreach (Reading rival in sound.Concat(broken))
        {
            if (sound[0].Difference(rival) is { } column)
                throw Ambiguous(sound[0], rival, column);
        }
        return sound[0];
    }

    /// <summary>With no name to go by, the first separator that forms a table is taken.</summary>
    private static Reading WithoutNamedColumn(List<Reading> readings) =>
        readings
            .Where(reading => reading.Layout.Dialect == readings[0].Layout.Dialect && reading.Pairing != Pairing.Broken)
            .MinBy(reading => (reading.Objections.Length, !reading.Layout.RowsEndInSeparator, reading.Pairing))!;

    /// <summary>
    /// Blanks in place of some tabs are rarer than row names or a last separator, but commoner than a lost name.
    /// </summary>
    private static int Unusualness(Reading reading) =>
        reading switch
        {
            { Pairing: Pairing.OneToOne, Layout.Dialect.Separator: Dialect.Blanks } => 2,
            { Pairing: Pairing.OneToOne } => 0,
            { Layout: { UnnamedColumns: 0, AbsentColumns: 0 } } => 1,
            _ => 3,
        };

    /// <summary>One name may have an unusual meaning. Several suggest a header that is out of step.</summary>
    private static Reading Doubted(Reading whole)
    {
        if (whole.Objections.Length < 2)
            return whole;
        var doubt = new Warning(
            Concern.HeaderMisfit,
            $"{string.Join(", and ", whole.Objections.Take(3))}. Check that each name stands over its column."
        );
        return whole with { Layout = whole.Layout with { Doubts = [.. whole.Layout.Doubts, doubt] } };
    }

    private static TextFault NoneFits(Reading[] named) =>
        new(
            named[0].Rows[0].Place.Start,
            "the rows do not have the header's number of fields, and no reading makes sense of them. "
                + string.Concat(
                    named
                        .Where(reading => reading.Layout.Dialect == named[0].Layout.Dialect)
                        .Select(reading => $"With {Describe(reading)}, {reading.Objections[0]}. ")
                )
                + $"Mend the header, or settle it with {Setting.RowNames} yes|no or {Setting.Separator}."
        );

    private static TextFault Ambiguous(Reading one, Reading other, string column) =>
        new(
            one.Rows[0].Place.Start,
            $"the header does not fit the rows, and {Wording.Quote(column)} has other values with {Describe(one)} than "
                + $"with {Describe(other)}. Mend the header, or choose: {Settling(one)}"
                + (other.Pairing == Pairing.Broken ? "." : $" for the first, {Settling(other)} for the second.")
        );

    private static string Describe(Reading reading) =>
        reading.Pairing switch
        {
            Pairing.RowNames => "a row name in the first field",
            Pairing.FromTheStart => "the first name over the first field",
            Pairing.Broken => "a name lost or added in its middle",
            _ => $"{reading.Layout.Dialect.Description} fields",
        };

    private static string Settling(Reading reading)
    {
        string separator = Setting.Separator.With(Dialect.NameOf(reading.Layout.Dialect.Separator));
        return $"{separator} {Setting.RowNames} {(reading.Pairing == Pairing.RowNames ? "yes" : "no")}";
    }
}
