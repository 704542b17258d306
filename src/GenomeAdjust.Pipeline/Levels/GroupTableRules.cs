using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>Refuses a group table that lacks what the job wants of it, or that conflicts with an option.</summary>
internal static class GroupTableRules
{
    public static void Check(GroupTable table, JobOptions options)
    {
        GroupOptions groups = options.Groups;
        if (groups.Across is null && table is { Sizes: null, Counts: null })
            throw Fault.Usage(JobRules.TableWithoutUse);
        bool rowsGiveP = table.Sizes is not null || groups.Combines || options.Features.Do(Trait.CountsEffectively);
        if (table.PName is { } name)
            JobRules.CheckClaims(
                options,
                [
                    JobRules.ListedP with { Name = $"the column '{name}' of --group-table" },
                    .. groups.AreListed ? [JobRules.DecidingP] : Array.Empty<Claim>(),
                ]
            );
        else if (groups.AreListed && !rowsGiveP)
            throw table.Table.File.Bad(
                "",
                "the group table has no column of the groups' p-values, such as "
                    + "'pval_beta', 'adj_beta_pval' or 'group_p'. The p-value of a lead variant is none. "
                    + $"--column group-p=NAME names one. Read as {table.Table.Description}, its columns are "
                    + $"{Wording.List(table.Names, 40)}."
            );
    }
}
