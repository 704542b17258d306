using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>The values of a dictionary: those of its first message, and of each that adds to it.</summary>
internal sealed class ValueList
{
    public List<BatchLayout> Parts { get; } = [];

    /// <summary>Each row's value. Texts are not copied, but point into the dictionary.</summary>
    public static Cells Look(Cells values, Cells indexes, Batch batch)
    {
        CellSpan rows = indexes.Span;
        static int Index(CellSpan rows, int row, int count) =>
            CellText.Integer(rows[row]) is var index && index >= 0 && index < count
                ? (int)index
                : throw new InvalidDataException("an index lies outside its dictionary");

        if (values.Column.Width == 0)
        {
            Scratch<Extent> extents = batch.Allocate<Extent>();
            Span<Extent> cells = extents.Span;
            ReadOnlySpan<Extent> listed = values.Extents;
            for (int row = 0; row < cells.Length; row++)
                cells[row] = rows.IsNull(row) ? Extent.Null : listed[Index(rows, row, listed.Length)];
            return new(values.Column, values.Data, extents.Memory);
        }
        CellBuilder built = batch.Build(values.Column);
        CellSpan from = values.Span;
        for (int row = 0; row < indexes.Count; row++)
        {
            if (rows.IsNull(row))
                built.AddNull();
            else
                built.Add(from, Index(rows, row, values.Count));
        }
        return built.Cells;
    }

    /// <summary>The cells lie on the heap, since batches of many passes point into them.</summary>
    public Cells Decode(ArrowField field, SourceReader file, Action<long> reserve)
    {
        long count = Parts.Sum(part => part.Rows);
        long bytes = count * Math.Max(field.Width, 2 * sizeof(long));
        reserve(bytes);
        if (bytes > Array.MaxLength)
            throw new InvalidDataException($"a dictionary claims {count} values");
        using var batch = new Batch(0, (int)count);
        var decoder = new ArrayDecoder(field, batch, reserve);
        foreach (BatchLayout part in Parts)
        {
            using var body = new BatchBody(part, reserve);
            decoder.Add(new(file, body, default, field.Layout), 0, (int)part.Rows);
        }
        Cells cells = decoder.Cells;
        return field.Column.Width == 0
            ? new(field.Column, cells.Data.ToArray(), cells.Extents.ToArray())
            : new(field.Column, cells.Data.ToArray(), cells.Levels.ToArray());
    }
}
