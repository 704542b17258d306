using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// What one project offers another. The types are internal, since whatever is public must be kept for good, so the
/// compiler would let any be used. These lists are the surface: a type joins one by decision, and not by accident.
/// </summary>
public class SurfaceTests
{
    [Theory]
    [InlineData(
        "Cli",
        "Pipeline",
        "AdjustOperation ExplainOperation InspectOperation PairwiseOperation StageOperation SubmitOperation JobList "
            + "Option OptionKind Topic Arguments JobContext JobProgress Failure ExitCode LogFileCheck "
            + "JobResult MethodResult GroupDecision ListedJob Explained InspectedPart ComparedGroups "
            + "FramesOperation"
    )]
    [InlineData(
        "Cli",
        "Tables",
        "Fault Wording CellText Sink PipeSink SignedLinks Staging Caller CallerLink LinkBroken"
    )]
    [InlineData(
        "Pipeline",
        "Tables",
        "Table ReadSettings LayoutRequest SoughtColumns Product Flow Fault FaultKind Warning Wording Setting "
            + "Source Sink FileIdentity FileNode StorageFaults Posix Batch Column Kind Cells CellSpan CellBuilder "
            + "CellNumbers CellText NumberText DecimalMark MissingValues ByteBuffer TextTypes Fits TableCopy "
            + "CopySettings AddedColumn TableWriter OutputFormat Detector PColumn PColumnRequest ScaleBasis "
            + "TableSample OtherTest ColumnName Role Locus Concern Roles RoleNames ColumnRole Assigned StatedRoles "
            + "TestColumns TestStatistic PlaceColumns Chromosome RowLabels Category CombinedTest StackedTables "
            + "SymmetricMatrix GroupRoles FitColumns Steps StatisticSample DistinctValues PackedValues KeptText "
            + "Rounding StatisticScale StatisticScales Cut TablePart RemoteAccess SignedLinks Appender Format Glob "
            + "IStagedFolder Listing ListingKind Location PathStyle StagedOutput Staging Storage TableNames Turnover "
            + "VersionedTables WritableFormat MirroredPairs ByteRange ChosenRows IRowChoice PendingRows SharedFile "
            + "DerivedTable Extent Origin Caller CallerLink CallerFrames LinkBroken Note"
    )]
    public void A_project_uses_only_the_named_types_of_another(string user, string provider, string surface)
    {
        using var assembly = new PEReader(
            File.OpenRead(Path.Join(AppContext.BaseDirectory, $"GenomeAdjust.{user}.dll"))
        );
        MetadataReader metadata = assembly.GetMetadataReader();
        IEnumerable<string> used = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Where(type =>
                metadata.GetString(type.Namespace).StartsWith($"GenomeAdjust.{provider}", StringComparison.Ordinal)
            )
            .Select(type => metadata.GetString(type.Name).Split('`')[0]);
        Assert.True(
            surface.Split(' ').ToHashSet().SetEquals(used),
            $"{user} uses: {string.Join(' ', used.Distinct().Order())}"
        );
    }
}
