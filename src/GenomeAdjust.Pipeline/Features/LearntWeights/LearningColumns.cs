using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Placing;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>What decides the fold of a row, the most preferred first.</summary>
internal enum FoldBasis
{
    Column,
    Chromosome,

    /// <summary>The chromosome within an id such as chr1_13550_G_A.</summary>
    ChromosomeInId,
    Ids,
    RowNumber,
}

/// <summary>The basis of the folds, and the columns that hold it.</summary>
internal sealed record FoldSource(FoldBasis Basis, params string[] Columns)
{
    public string InWords =>
        Basis switch
        {
            FoldBasis.Column => $"the column {Columns[0]}",
            FoldBasis.Chromosome or FoldBasis.ChromosomeInId => "chromosome",
            FoldBasis.Ids => $"a hash of {Prose.Series(Columns)}",
            _ => "a hash of the row's number",
        };
}

/// <summary>The columns that weights are learnt from.</summary>
/// <param name="Covariate">What they depend on.</param>
/// <param name="StatedFolds">Null where the table is to give the folds.</param>
/// <param name="FoldsOption">For messages.</param>
internal sealed record LearningColumns(NamedColumn Covariate, NamedColumn? StatedFolds, Option FoldsOption)
{
    /// <summary>The first input decides for all.</summary>
    public FoldSource Folds(JobPlan plan) =>
        StatedFolds is not null ? new(FoldBasis.Column, StatedFolds.Name)
        : ByChromosome(plan) is { } source ? source
        : Ids(plan).ToArray() is [_, ..] ids ? new(FoldBasis.Ids, ids)
        : new(FoldBasis.RowNumber);

    private static FoldSource? ByChromosome(JobPlan plan)
    {
        (Table table, StatedRoles stated, Input first) = (plan.FirstTable, plan.Roles.Stated, plan.Inputs.Files[0]);
        PlaceColumns? place = plan.PlaceOf(first, table);
        if (place is { AreIds: true })
            return new(FoldBasis.ChromosomeInId, table.UniqueName(place.Position.Column));
        string[] names = [.. table.Names, .. first.FolderKeys.Select(key => key.Name)];
        string? name =
            stated.Has(ColumnRole.Chromosome) ? stated.NameFor(ColumnRole.Chromosome)
            : place?.Chromosome is { } found ? table.UniqueName(found.Column)
            : RoleNames.First(RoleNames.Chromosomes, names) is { } index ? names[index]
            : null;
        return name is null ? null : new(FoldBasis.Chromosome, name);
    }

    /// <summary>A first column that has no name of an id is one only where its values mostly differ.</summary>
    private static bool TellsRowsApart(Table table, int column)
    {
        using TableSample? sample = TableSample.Try(table, [column]);
        return sample is not null && 2 * sample.Labels(column).Distinct().Count() > sample.Rows;
    }

    private IEnumerable<string> Ids(JobPlan plan) =>
        from id in plan.Roles.Ids
        let name = plan.FirstTable.NameToOffer(id.Column)
        where !plan.Options.By.Append(Covariate.Name).Any(other => Table.SameName(other, name))
        where !plan.PColumns.Any(column => plan.Roles.IsOutcome(column, name))
        where
            id.Evidence == Assigned.ByName
            || plan.Roles.Stated.Has(ColumnRole.Id)
            || TellsRowsApart(plan.FirstTable, id.Column)
        select name;
}
