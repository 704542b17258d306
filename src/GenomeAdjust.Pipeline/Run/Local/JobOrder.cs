using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>
/// Finds which jobs must wait for which. A job that names another's output as an input comes after it, wherever the two
/// are listed. Any other jobs that may touch the same files keep the order in which they are listed.
/// </summary>
internal static class JobOrder
{
    /// <summary>Each job comes after those that it waits for.</summary>
    public static List<ListedJob> Of(IReadOnlyList<NamedJob> jobs)
    {
        CheckOutputs(jobs);
        Paths[] paths = [.. jobs.Select(job => new Paths(job.Options))];
        List<ListedJob> ordered = [];
        HashSet<int> begun = [];
        HashSet<int> placed = [];
        void Place(int job)
        {
            if (placed.Contains(job))
                return;
            if (!begun.Add(job))
                throw Fault.Usage(
                    $"The job {Wording.Quote(jobs[job].Name)} and another each need an output of the other."
                );
            foreach (
                int other in Enumerable
                    .Range(0, jobs.Count)
                    .Where(other => other != job && paths[job].NamesOutputOf(paths[other]))
            )
                Place(other);
            int[] after =
            [
                .. ordered.Select(earlier => earlier.Index).Where(earlier => paths[job].Touches(paths[earlier])),
            ];
            ordered.Add(
                new(job, jobs[job].Name, Array.FindAll(after, earlier => paths[job].Reads(paths[earlier])), after)
            );
            placed.Add(job);
        }
        for (int job = 0; job < jobs.Count; job++)
            Place(job);
        return ordered;
    }

    private static void CheckOutputs(IEnumerable<NamedJob> jobs)
    {
        HashSet<string> files = [];
        foreach (JobOptions job in jobs.Select(job => job.Options))
        {
            OutputFormat.Of(job.Output ?? "");
            if (
                job.AllOutputs.FirstOrDefault(output =>
                    !Location.Of(output).IsStream && !files.Add(Location.Of(output).Resolved)
                ) is
                { } twice
            )
                throw Fault.Usage($"{twice} is named for two outputs.");
        }
    }

    /// <summary>What a job reads and writes. Each path is resolved.</summary>
    private sealed class Paths
    {
        private readonly string[] outputs;
        private readonly string[] named;
        private readonly Pattern[] globs;

        /// <summary>Where the links within its input folders and globs lead.</summary>
        private readonly string[] linked;

        public Paths(JobOptions job)
        {
            ILookup<bool, string> inputs = job
                .Inputs.Concat(job.OtherInputs)
                .ToLookup(name => Location.Of(name).IsGlob);
            outputs =
            [
                .. job
                    .AllOutputs.Where(output => output != "/dev/null")
                    .Select(output => Resolved(output == "-" ? "/dev/stdout" : output)),
            ];

            // Only a request could tell whether a key with wildcards is an object's own.
            named =
            [
                .. inputs[false]
                    .Concat(inputs[true].Where(glob => Location.Of(glob).IsDistant))
                    .Select(input => Resolved(input == "-" ? "/dev/stdin" : input)),
            ];
            globs = [.. inputs[true].Select(glob => new Pattern(Resolved(Glob.FixedFolder(glob)), Glob.Reach(glob)))];
            linked =
            [
                .. named.SelectMany(folder => Location.Of(folder).LinkTargets(_ => true)),
                .. globs.SelectMany(glob => Location.Of(glob.Folder).LinkTargets(glob.Reaches)),
            ];
        }

        public bool NamesOutputOf(Paths other) => Any(named, other.outputs, LiesIn);

        public bool Reads(Paths other) =>
            Any(named, other.outputs, Overlap)
            || Any(linked, other.outputs, Overlap)
            || Any(globs, other.outputs, MayMatch);

        public bool Touches(Paths other) => Reads(other) || other.Reads(this) || Any(outputs, other.outputs, Overlap);

        private static string Resolved(string name) => Location.Of(name).Resolved;

        private static bool LiesIn(string path, string folder) => PathStyle.Current.LiesIn(path, folder);

        private static bool Overlap(string a, string b) => LiesIn(a, b) || LiesIn(b, a);

        private static bool MayMatch(Pattern glob, string output) =>
            LiesIn(glob.Folder, output) || (LiesIn(output, glob.Folder) && glob.Reaches(output[glob.Folder.Length..]));

        private static bool Any<T>(T[] some, string[] others, Func<T, string, bool> match)
        {
            foreach (T one in some)
            {
                foreach (string other in others)
                {
                    if (match(one, other))
                        return true;
                }
            }
            return false;
        }
    }

    private sealed record Pattern(string Folder, Func<string, bool> Reaches);
}
