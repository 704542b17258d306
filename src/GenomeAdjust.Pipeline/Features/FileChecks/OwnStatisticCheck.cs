using System.Collections.Concurrent;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>Holds the first p-values of an input against its own effects and test statistics.</summary>
internal sealed class OwnStatisticCheck : IScans
{
    /// <summary>The check reads the first rows again, so many inputs are checked in part.</summary>
    private const int MostInputs = 32;

    private const int MostColumns = 16;

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [new Check(plan)];

    private sealed class Check(JobPlan plan) : ScanPart
    {
        private readonly HashSet<Input> inputs =
        [
            .. plan.Inputs.Files.Where((_, index) => index % ((plan.Inputs.Files.Count - 1) / MostInputs + 1) == 0),
        ];

        private readonly ConcurrentQueue<Task> checks = [];

        public override Action<BatchScan>? Bind(InputColumns columns) =>
            columns.Input.Part.Start is null && inputs.Contains(columns.Input.Whole())
                ? batch => Start(batch, columns.Table.Whole)
                : null;

        public override void Save(Slots shard) => Task.WhenAll(checks).GetAwaiter().GetResult();

        public override void Dispose()
        {
            Task.WhenAll(checks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            base.Dispose();
        }

        /// <summary>
        /// Within its batch, a check would hold up all later ones. So one at a time runs beside the scan.
        /// </summary>
        private void Start(BatchScan batch, Table table)
        {
            if (!batch.StartsInput)
                return;
            if (plan.Budget.Threads > 1 && checks.All(check => check.IsCompleted))
                checks.Enqueue(Task.Run(() => Compare(table)));
            else
                Compare(table);
        }

        private void Compare(Table table)
        {
            // Each input is judged by its own rows.
            Roles roles = table == plan.FirstTable ? plan.Roles : new(table, plan.Options.PColumns);
            foreach (PColumn column in plan.PColumns.Take(MostColumns))
            {
                if (roles.TestOf(column).Disagreement is { } warning)
                    plan.Warnings.Add(warning);
            }
        }
    }
}
