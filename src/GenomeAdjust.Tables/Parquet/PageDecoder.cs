using System.Buffers;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;
using Parquet;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Decodes pages with Parquet.Net, into a cell for every row.</summary>
internal static class PageDecoder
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

    public static Batch Decode(ColumnChunk chunk, Page[] pages, int rows)
    {
        var decoded = new Batch(0, rows);
        try
        {
            using var file = new NarrowFile(chunk, pages, decoded);
            Column column = chunk.Column;
            decoded.Columns.Add(
                SchemaElements.TypeOf(column) switch
                {
                    PhysicalType.Boolean => Fixed<bool>(file, column, decoded, false),
                    PhysicalType.Int32 => Fixed(file, column, decoded, 0),
                    PhysicalType.Int64 => Fixed(file, column, decoded, 0L),
                    PhysicalType.Float => Fixed(file, column, decoded, Unwritten.Float),
                    PhysicalType.Double => Fixed(file, column, decoded, Unwritten.Double),
                    _ when file.Strings is { } strings => new Cells(
                        column,
                        strings.Memory,
                        Spread(file, decoded, Extent.Null.AsInteger, isUnique: true).Values.As<Extent>()
                    ),
                    _ => Bytes(file, column, decoded),
                }
            );
            return decoded;
        }
        catch (Exception e)
        {
            decoded.Dispose();
            if (ParquetTable.IsDamage(e))
                throw chunk.Table.Damaged($"{chunk.Place}, near byte {pages[0].Offset}", e);
            throw;
        }
    }

    private static Cells Fixed<T>(NarrowFile file, Column column, Batch batch, T forNull)
        where T : unmanaged
    {
        (Scratch<T> values, Memory<int> levels) = Spread(file, batch, forNull, isUnique: column.Kind == Kind.Floating);
        return new Cells(column, values.As<byte>(), levels);
    }

    /// <summary><paramref name="isUnique"/> says that no value can equal <paramref name="forNull"/>.</summary>
    private static (Scratch<T> Values, Memory<int> Levels) Spread<T>(
        NarrowFile file,
        Batch batch,
        T forNull,
        bool isUnique
    )
        where T : unmanaged
    {
        Scratch<T> buffer = batch.Allocate<T>();
        if (!file.IsConstant && file.Pages.Exists(page => page.Stored is null))
            buffer.Span.Fill(forNull);
        (Memory<int> levels, int present) = Read(file, buffer.Memory, batch);
        if (
            isUnique
            && present > 0
            && MemoryMarshal.AsBytes(buffer.Span[..present]).EndsWith(MemoryMarshal.AsBytes([forNull]))
        )
            throw ShortPage();

        // The values come packed; from the end, each run of them moves up to its rows.
        Span<T> values = buffer.Span;
        for (int end = levels.Length; present < end;)
        {
            int gap = levels.Span[..end].LastIndexOf(0);
            int run = end - gap - 1;
            values.Slice(present -= run, run).CopyTo(values[(gap + 1)..]);
            values[end = gap] = forNull;
        }
        return (buffer, levels);
    }

    private static Cells Bytes(NarrowFile file, Column column, Batch batch)
    {
        ReadOnlyMemory<byte>[] values = ArrayPool<ReadOnlyMemory<byte>>.Shared.Rent(batch.Rows);
        Array.Fill(values, Unwritten.Bytes, 0, batch.Rows);
        (Memory<int> allLevels, int present) = Read(file, values.AsMemory(0, batch.Rows), batch);
        if (present > 0 && values[present - 1].Equals(Unwritten.Bytes))
            throw ShortPage();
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
                throw ShortPage();
            row = row + count;
            total = total + present;
        }
        if (file.IsConstant)
            values.Span[1..].Fill(values.Span[0]);
        return file.IsConstant ? (default, batch.Rows) : (total == batch.Rows ? default : levels, total);
    }

    private static InvalidDataException ShortPage() => new("a page holds fewer values than it states");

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
