using System.Buffers;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;
using Parquet;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Decodes pages with Parquet.Net: deltas, split bytes, booleans, and values of a fixed length.</summary>
internal static class RareEncodings
{
    /// <summary>
    /// Parquet.Net takes a page that ends early for a whole one. So the values start out as these, which no writer
    /// produces, and the last must have been overwritten.
    /// </summary>
    private static readonly (float Float, double Double, ReadOnlyMemory<byte> Bytes) Unwritten = (
        BitConverter.Int32BitsToSingle(0x7fe5a5a5),
        BitConverter.Int64BitsToDouble(0x7ffca5a5a5a5a5a5),
        new byte[1]
    );

    public static Cells Decode(Column column, List<PageContent> pages, Batch batch)
    {
        using var file = new NarrowFile(column, pages, batch.Rows);
        return SchemaElements.TypeOf(column) switch
        {
            PhysicalType.Boolean => Fixed(file, column, batch, false),
            PhysicalType.Int32 => Fixed(file, column, batch, 0),
            PhysicalType.Int64 => Fixed(file, column, batch, 0L),
            PhysicalType.Float => Fixed(file, column, batch, Unwritten.Float),
            PhysicalType.Double => Fixed(file, column, batch, Unwritten.Double),
            _ => Bytes(file, column, batch),
        };
    }

    private static Cells Fixed<T>(NarrowFile file, Column column, Batch batch, T forNull)
        where T : unmanaged
    {
        Scratch<T> values = batch.Allocate<T>();
        if (file.Pages.Exists(page => page.Stored is null))
            values.Span.Fill(forNull);
        (Memory<int> levels, int present) = Read(file, values.Memory, batch);
        if (
            column.Kind == Kind.Floating
            && MemoryMarshal.AsBytes(values.Span[..present]).EndsWith(MemoryMarshal.AsBytes([forNull]))
        )
            throw PageDecoder.ShortPage();
        Nulls.SpreadRuns(values.Span, levels.Span, present, forNull);
        return new Cells(column, values.As<byte>(), levels);
    }

    private static Cells Bytes(NarrowFile file, Column column, Batch batch)
    {
        ReadOnlyMemory<byte>[] values = ArrayPool<ReadOnlyMemory<byte>>.Shared.Rent(batch.Rows);
        Array.Fill(values, Unwritten.Bytes, 0, batch.Rows);
        (Memory<int> allLevels, int present) = Read(file, values.AsMemory(0, batch.Rows), batch);
        if (present > 0 && values[present - 1].Equals(Unwritten.Bytes))
            throw PageDecoder.ShortPage();
        ReadOnlySpan<int> levels = allLevels.Span;
        CellBuilder cells = batch.Build(column);
        for (int row = 0, next = 0; row < batch.Rows; row++)
        {
            if (!levels.IsEmpty && levels[row] == 0)
            {
                cells.AddNull();
                continue;
            }
            ReadOnlyMemory<byte> value = values[next++];
            if (column.Width > 0 && value.Length != column.Width)
                throw new InvalidDataException("a value has the wrong width");
            cells.Add(value.Span);
        }
        Array.Clear(values, 0, batch.Rows);
        ArrayPool<ReadOnlyMemory<byte>>.Shared.Return(values);
        return cells.Cells;
    }

    private static (Memory<int> Levels, int Present) Read<T>(NarrowFile file, Memory<T> values, Batch batch)
        where T : struct
    {
        Memory<int> levels = file.IsNullable ? batch.Allocate<int>().Memory : default;
        try
        {
            ReadAsync(file, values, levels).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is not InsufficientMemoryException)
        {
            // Parquet.Net meets damage with any exception at all. Nothing else is caught so, or it would hide our bugs.
            throw new InvalidDataException("a page is damaged", e);
        }
        if (levels.Span.ContainsAnyExceptInRange(0, 1))
            throw new InvalidDataException("a page's levels are out of range");

        int row = 0;
        int total = 0;
        foreach ((int count, int? stored) in file.Pages)
        {
            int present = levels.IsEmpty ? count : levels.Span.Slice(row, count).Count(1);
            if (stored < present)
                throw PageDecoder.ShortPage();
            row = row + count;
            total = total + present;
        }
        return (total == batch.Rows ? default : levels, total);
    }

    private static async Task ReadAsync<T>(NarrowFile file, Memory<T> values, Memory<int> levels)
        where T : struct
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(
            file.Bytes,
            new ParquetOptions { TreatByteArrayAsString = false }
        );
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        await group.ReadRawAsync(
            reader.Schema.DataFields[0],
            values,
            levels.IsEmpty ? (Memory<int>?)null : levels,
            null
        );
    }
}
