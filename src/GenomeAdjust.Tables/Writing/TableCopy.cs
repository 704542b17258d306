using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Writing;

/// <summary>What a copy needs beside its columns.</summary>
/// <param name="Provenance">
/// JSON that records how the columns were made, for the formats that have a place for it.
/// </param>
/// <param name="Types">The types of text columns, for a copy to Parquet.</param>
/// <param name="MissingText">How the input spells a missing p-value.</param>
internal sealed record CopySettings(string Provenance, TextTypes Types, string? MissingText)
{
    public Action<long> Written { get; init; } = _ => { };

    public Action<Warning> Warn { get; init; } = _ => { };
}

/// <summary>Writes a table again with columns added, by the way that touches its own columns least.</summary>
internal sealed class TableCopy(Table table, OutputFormat asked)
{
    /// <summary>
    /// A table that cannot be added to is written anew in its own format, unless another is asked for.
    /// </summary>
    private readonly OutputFormat output = asked with
    {
        Format = asked.IsUnstated ? table.Format as WritableFormat : asked.Format,
        Part = table.Part,
    };

    /// <summary>Null where the table must be converted.</summary>
    public Appender? Appender { get; } = table.Format.AppenderFor(table, asked with { Part = table.Part });

    /// <summary>The levels of compression that the copy can have; null where it has none.</summary>
    public (int Least, int Most)? Levels => output.Levels;

    public bool IsTyped => Appender is null ? output.IsTyped : table.Format.IsTyped;

    /// <summary>Whether the copy is anything but plain text.</summary>
    public bool IsBinary => IsTyped || output.Compression != TextCodec.None;

    /// <summary>Whether the table's own columns are decoded or encoded, which takes large buffers.</summary>
    public bool Recodes => Appender is null && (table.Format.IsTyped || output.IsTyped);

    /// <summary>Whether what <see cref="WriteRows"/> writes for each part of a table can be joined.</summary>
    public bool CanBeParted => Appender is not null || !output.IsTyped;

    /// <summary>The first bytes of the input, with which the copy starts.</summary>
    public long KeptBytes => Appender?.KeptBytes ?? 0;

    public static void CheckNameIsFree(Table table, string name)
    {
        // Spark and DuckDB ignore letter case in names.
        if (
            table.Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is
            { } taken
        )
            throw Fault.Usage(
                $"{table.File.Name} already has a column {Wording.Quote(taken.Name)}. "
                    + $"Give the new columns another stem with {Setting.Prefix}."
            );
    }

    /// <summary>Refuses a new column that cannot be added, before the long work.</summary>
    /// <param name="column">The new column.</param>
    /// <param name="source">The column that it is computed from.</param>
    public void CheckAdded(Column column, string source)
    {
        Appender?.CheckAdded?.Invoke(column, source);
        CheckNameIsFree(table, column.Name);
    }

    /// <summary>Refuses a table that the output cannot hold.</summary>
    public void Check()
    {
        if (Appender is null && table.NestedNames is [_, ..] nested)
            throw table.File.Bad(
                "",
                $"{(IsTyped ? "a conversion" : "text")} cannot hold the lists, maps or structs in "
                    + $"{Wording.List(nested)}. Write a {table.Format.Extension} output."
            );
    }

    public void Write(IReadOnlyList<AddedColumn> added, Sink sink, CopySettings settings, Workers workers)
    {
        WriteStart(sink, workers.Cancellation);
        byte[] note = WriteRows(added, sink, settings, workers);
        WriteEnd([note], [.. added.Select(column => column.Column)], sink, settings, workers);
    }

    /// <summary>Copies the kept bytes, unless a caller has done so early.</summary>
    public void WriteStart(Sink sink, CancellationToken cancellation)
    {
        if (sink.Position < KeptBytes)
            sink.Copy(table.File, new ByteRange(0, KeptBytes), cancellation);
    }

    /// <summary>Returns a note for <see cref="WriteEnd"/>.</summary>
    public byte[] WriteRows(IReadOnlyList<AddedColumn> added, Sink sink, CopySettings settings, Workers workers)
    {
        byte[] note = (Appender?.WriteRows ?? Convert)(added, sink, settings, workers);
        table.File.CheckAfterReading();
        return note;
    }

    public void WriteEnd(byte[][] notes, Column[] added, Sink sink, CopySettings settings, Workers workers) =>
        Appender?.WriteEnd?.Invoke(notes, added, sink, settings, workers);

    private byte[] Convert(IReadOnlyList<AddedColumn> added, Sink sink, CopySettings settings, Workers workers)
    {
        Column[] columns =
        [
            .. table.Columns.Select(column => IsTyped ? settings.Types.Of(column) : column),
            .. added.Select(a => a.Column),
        ];
        Batch Extend(Batch batch)
        {
            for (int c = 0; IsTyped && c < table.Columns.Count; c++)
                batch.Columns[c] = TextTypes.Convert(batch, batch.Columns[c], columns[c]);
            settings.Written(batch.Rows);
            return batch.With(added.Select(column => column.Make(batch)));
        }

        output
            .Writer(sink, columns, settings.Provenance)
            .Write(table.Read([.. Enumerable.Range(0, table.Columns.Count)]).Then("add columns", Extend), workers);
        return [];
    }
}
