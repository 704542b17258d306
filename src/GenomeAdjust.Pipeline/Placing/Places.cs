using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Placing;

/// <summary>Where the rows of a batch lie in the genome. The batch owns the memory.</summary>
internal sealed class Places
{
    /// <summary>Longer than any chromosome that is known. One absurd position would squash all others.</summary>
    private const double LastPosition = 2e10;

    private const int Nowhere = -1;
    private const int Unplaced = -2;
    private readonly Dictionary<string, int> numbers = [];
    private readonly Scratch<int> chromosomes;
    private readonly Scratch<double> positions;

    /// <param name="batch">The rows.</param>
    /// <param name="read">Their cells in the <see cref="PlaceColumns.Columns"/>.</param>
    /// <param name="columns">Where the input has its places.</param>
    public Places(Batch batch, Cells[] read, PlaceColumns columns)
    {
        AreRanges = columns.AreRanges;
        chromosomes = batch.Allocate<int>();
        positions = batch.Allocate<double>();
        if (columns.AreIds)
            ReadIds(read[0].Span);
        else
            ReadColumns(read, columns);

        // A range of a BED file may start at 0, but no variant lies there.
        ReadOnlySpan<double> all = positions.Span;
        for (int row = 0; row < all.Length && !AreRanges; row++)
        {
            if (all[row] <= 0)
                chromosomes.Span[row] = Unplaced;
        }
    }

    public bool AreRanges { get; }

    public List<string> Names { get; } = [];

    /// <summary>Indexes into <see cref="Names"/>; negative where the chromosome is missing.</summary>
    public ReadOnlySpan<int> Chromosomes => chromosomes.Span;

    public ReadOnlySpan<double> Positions => positions.Span;

    /// <summary>The columns that place the rows of an input, for an option that cannot do without.</summary>
    public static PlaceColumns Require(JobPlan plan, InputColumns columns, Option option) =>
        plan.PlaceOf(columns.Input, columns.Table) switch
        {
            null => throw Fault.Usage(
                $"{option}: {columns.Table.File.Name} has no columns of chromosome and position, and no ids such as "
                    + "chr1_13550_G_A. Name them with --chromosome-column and --position-column. Its columns are "
                    + $"{Wording.List(columns.Table.Names)}."
            ),
            { Doubt: { } doubt } => throw Fault.Usage($"{option}: in {columns.Table.File.Name}, {doubt}"),
            var place => place,
        };

    /// <summary>The name of a row's chromosome, or null where it lacks that or a usable position.</summary>
    public string? ChromosomeOf(int row) =>
        Chromosomes[row] >= 0 && IsUsable(Positions[row]) ? Names[Chromosomes[row]] : null;

    /// <summary>Whether a row says that it has no place, by the chromosome 0 or the position 0.</summary>
    public bool IsUnplaced(int row) => Chromosomes[row] == Unplaced;

    public static bool IsUsable(double position) => position is >= 0 and <= LastPosition;

    private void ReadColumns(Cells[] read, PlaceColumns columns)
    {
        if (columns.Chromosome is null)
            chromosomes.Span.Fill(Number(columns.InFolder));
        else
            Number(read[0], chromosomes.Span);
        Cells cells = read[^1];
        for (int row = -1; (row = CellNumbers.Read(cells, positions.Span, from: row + 1)) >= 0;)
            positions.Span[row] = NumberText.ParseGrouped(cells.Span[row]);
        for (int row = 0; columns.Unit != 1 && row < positions.Length; row++)
            positions.Span[row] = Math.Round(positions.Span[row] * columns.Unit);
    }

    private void Number(Cells cells, Span<int> numbered)
    {
        using var buffer = new ByteBuffer();
        CellSpan span = cells.Span;
        for (int row = 0, end; row < cells.Count; row = end)
        {
            end = span.RunEnd(row, cells.Count);
            numbered[row..end].Fill(Number(span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], buffer)));
        }
    }

    private void ReadIds(CellSpan ids)
    {
        ReadOnlySpan<byte> last = [];
        int number = Nowhere;
        for (int row = 0; row < positions.Length; row++)
        {
            Locus locus = Locus.In(ids[row]);
            if (!locus.Chromosome.SequenceEqual(last))
                number = Number(last = locus.Chromosome);
            chromosomes.Span[row] = number;
            positions.Span[row] = locus.Position;
        }
    }

    private int Number(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = stackalloc char[128];
        return Number(text[..Encoding.UTF8.GetChars(bytes[..Math.Min(bytes.Length, text.Length)], text)]);
    }

    private int Number(ReadOnlySpan<char> text)
    {
        var bySpelling = numbers.GetAlternateLookup<ReadOnlySpan<char>>();
        if (bySpelling.TryGetValue(text, out int number))
            return number;
        if (Chromosome.Name(text) is not { } name)
            return bySpelling[text] = Nowhere;
        if (name == Chromosome.Unplaced)
            return bySpelling[text] = Unplaced;
        Names.Add(name);
        return bySpelling[text] = Names.Count - 1;
    }
}
