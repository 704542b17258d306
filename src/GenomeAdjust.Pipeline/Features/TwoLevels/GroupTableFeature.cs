using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>A table with a row for each group. The plan reads it, since it decides what kind of job this is.</summary>
internal static class GroupTableFeature
{
    public static FeatureKind Kind { get; } =
        FeatureKind.Of(GroupOptions.TableOption, (path, options) =>
            new(new JoinCheck())
            {
                FilesRead = [path],
                Waives = options.Groups.AreListed ? Premise.None : Premise.OneColumn,
            }
        ) with
        {
            Assumes = Premise.OneColumn,
        };
}
