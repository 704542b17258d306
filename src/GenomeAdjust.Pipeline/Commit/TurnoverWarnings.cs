using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>Names whatever a job removes from its output folder, or leaves there.</summary>
internal static class TurnoverWarnings
{
    public static IEnumerable<Warning> Of(Turnover turnover, string folder)
    {
        if (turnover.OfNamesake is not null)
            yield return new(
                Concern.RemovedTables,
                $"This job replaces {Path.Join(folder, turnover.OfNamesake)}, which came from another input of that "
                    + "name. To keep both, give each output a name of its own, or all inputs to one job with "
                    + "--per-file."
            );
        if (turnover.Removed is not [])
            yield return new(
                Concern.RemovedTables,
                $"This job removes from {folder} what an earlier run wrote and none of its own inputs gives: "
                    + $"{Wording.List(turnover.Removed, turnover.Removed.Length)}. To keep the results of several "
                    + "jobs, give each a folder of its own."
            );
        if (turnover.Left is not [])
            yield return new(
                Concern.LeftoverTables,
                $"No input of this job gives {Wording.List(turnover.Left)} in {folder}. They stay, since they may "
                    + "have been changed after an earlier run wrote them. Move them, or they will be read with the "
                    + "new tables."
            );
        foreach ((string file, string copy) in turnover.SetAside)
            yield return new(
                Concern.ChangedTables,
                $"{Path.Join(folder, file)} was changed after an earlier run wrote it. That version is kept as "
                    + $"{Wording.Quote(copy)}."
            );
    }
}
