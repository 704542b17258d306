using System.Collections.Concurrent;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// An Arrow file or stream. Only the columns that are asked for are ever read, so no other can stop a job.
/// </summary>
internal sealed class ArrowTable : Table
{
    private readonly ReadSettings settings;

    /// <summary>
    /// For each column, the dictionary that it has used last. A stream may bring one for every batch.
    /// </summary>
    private readonly ConcurrentDictionary<Footprint, (ValueList List, Lazy<Cells> Values)> decoded = [];

    public ArrowTable(Source file, ReadSettings settings, Format format, Func<Source, ArrowContent> read)
        : base(file)
    {
        (this.settings, Format) = (settings, format);
        Content = Guarded("", () => read(file));
        Columns = [.. Content.Fields.Select(field => field.Column)];
        if (Content.Messages is { HasEnd: false })
            settings.Warn(
                new(
                    Concern.UnfinishedInput,
                    $"{file.Name}: the Arrow stream stops after {Wording.Count(ExpectedRows, "row")}, without the mark "
                        + "of its end. If its writer was stopped, tests are missing."
                )
            );
    }

    public ArrowContent Content { get; }

    public override Format Format { get; }

    public override IReadOnlyList<Column> Columns { get; }

    public override long ExpectedRows => Content.Rows;

    public override string Description =>
        $"{Content.Name}, {Wording.Count(ExpectedRows, "row")} in "
        + Wording.Count(Content.Batches.Count, "batch", "batches");

    /// <summary>The numbers of the batches in the part that is read.</summary>
    public Range BatchesOfPart => (int)(Part.Start?.Position ?? 0)..((int?)Part.End?.Position ?? Content.Batches.Count);

    /// <summary>The rows of the file before that part.</summary>
    public long RowsBefore => Content.Batches.ElementAtOrDefault(BatchesOfPart.Start)?.FirstRow ?? 0;

    public override Cut? CutAfter(double share) =>
        Content.Batches.FindIndex(batch =>
            batch.FirstRow >= share * ExpectedRows && batch.FirstRow > 0 && batch.FirstRow < ExpectedRows
        )
            is > 0
                and var next
            ? new Cut(next, 0)
            : null;

    public override Flow<Batch> Read(IReadOnlyList<int> columns, Func<long, long, bool>? needed = null) =>
        new ArrowPass(this, columns, needed).Batches();

    /// <summary>Refuses what does not fit in memory, before it is read.</summary>
    public void Reserve(long bytes) => settings.Reserve(bytes, $"a record batch of {File.Name}");

    public Cells ValuesOf(ArrowField field, ValueList list, SourceReader file) =>
        decoded
            .AddOrUpdate(
                field.Before,
                _ => (list, new(() => list.Decode(field, file, Reserve))),
                (_, last) => last.List == list ? last : (list, new(() => list.Decode(field, file, Reserve)))
            )
            .Values.Value;

    /// <summary>Turns damage into a fault that says where it is.</summary>
    public T Guarded<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException)
        {
            throw File.Bad(place, $"cannot be read as Arrow: {e.Message.TrimEnd('.')}.", e);
        }
    }
}
