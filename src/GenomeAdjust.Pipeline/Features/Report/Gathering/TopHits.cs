using System.Numerics;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>One of the rows with the smallest p-values.</summary>
/// <param name="Key">Its p-value.</param>
/// <param name="Row">Counted from 0, within the shard.</param>
/// <param name="Adjusted">Its key after each method.</param>
internal sealed record TopHit(double Key, long Row, double[] Adjusted)
{
    private const int LongestLabel = 200;

    /// <summary>What identifies the row, by column.</summary>
    public List<HitLabel> Labels { get; set; } = [];

    /// <summary>Whether each method finds it significant in the end.</summary>
    public bool[] Rejected { get; set; } = [];

    /// <summary>Whether its raw p-value is significant, where the job decides on that.</summary>
    public bool IsBelowThreshold { get; set; }

    public string Label(string column) => Labels.FindLast(label => label.Column == column)?.Text ?? "";

    /// <summary>Labels the hit with its place, given its row within the input.</summary>
    public void NameRow(JobPlan plan, Input input, long row)
    {
        if (plan.Inputs.Files.Count > 1)
            Labels.Add(new("file", input.RelativePath));
        Labels.Add(new("row", $"{row + 1:N0}"));
    }

    /// <summary>Labels the hit with its cells, given its row within them.</summary>
    public void NameCells(IEnumerable<Cells> columns, int row)
    {
        foreach (Cells cells in columns)
        {
            string text = cells.Span.IsNull(row) ? "" : CellText.ToString(cells.Column, cells.Span[row]);
            string column = cells.Column.Name == "" ? "name" : cells.Column.Name;
            Labels.Add(new(column, text[..Math.Min(text.Length, LongestLabel)]));
        }
    }
}

internal sealed record HitLabel(string Column, string Text);

/// <summary>Finds the smallest p-values. Of equal ones, the earlier rows are kept.</summary>
internal static class TopHits
{
    /// <summary>Few, because naming a hit can cost the decoding of a whole row group of text.</summary>
    public const int Count = 10;

    public static List<TopHit> Among(ReadOnlySpan<double> keys, long firstRow, int methods)
    {
        var rows = new List<int>(Count + 1);
        double worst = double.PositiveInfinity;
        for (int row = -1; (row = NextBelow(worst, keys, row + 1)) < keys.Length;)
        {
            int place = rows.Count;
            while (place > 0 && keys[row] < keys[rows[place - 1]])
                place--;
            rows.Insert(place, row);
            if (rows.Count > Count)
                rows.RemoveAt(Count);
            if (rows.Count == Count)
                worst = keys[rows[^1]];
        }

        List<TopHit> hits = [];
        foreach (int row in rows)
            hits.Add(new TopHit(keys[row], firstRow + row, new double[methods]));
        return hits;
    }

    public static List<TopHit> Best(IEnumerable<TopHit> ofOneShard) =>
        [.. ofOneShard.OrderBy(hit => hit.Key).ThenBy(hit => hit.Row).Take(Count)];

    private static int NextBelow(double limit, ReadOnlySpan<double> keys, int row)
    {
        Vector<double> limits = new(limit);
        int width = Vector<double>.Count;
        while (row + width <= keys.Length && !Vector.LessThanAny(new(keys[row..]), limits))
            row += width;
        while (row < keys.Length && !(keys[row] < limit))
            row++;
        return row;
    }
}
