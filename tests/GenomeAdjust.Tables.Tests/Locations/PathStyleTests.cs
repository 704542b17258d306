using GenomeAdjust.Tables.Locations;

namespace GenomeAdjust.Tables.Tests;

public class PathStyleTests
{
    [Theory]
    [InlineData("/data/out", "/data/out/", true, true)]
    [InlineData("/data/out/a", "/data/out", true, true)]
    [InlineData("/data/out", "/", true, true)]
    [InlineData(@"/data/out\a", "/data/out", false, true)]
    [InlineData("/data/output", "/data/out", false, false)]
    [InlineData("/data", "/data/out", false, false)]
    public void A_path_lies_in_a_folder_by_the_separators_of_its_system(
        string path,
        string folder,
        bool onUnix,
        bool onWindows
    ) =>
        Assert.Equal(
            (onUnix, onWindows),
            (PathStyle.Unix.LiesIn(path, folder), PathStyle.Windows.LiesIn(path, folder))
        );

    [Theory]
    [InlineData("data/chr*/a.tsv", "data/", "data/")]
    [InlineData(@"C:\data\chr*\a.tsv", "", @"C:\data\")]
    [InlineData(@"C:\data/b\*.tsv", @"C:\data/", @"C:\data/b\")]
    [InlineData(@"\\server\data\*.tsv", "", @"\\server\data\")]
    [InlineData(@"\\?\C:\data\a.tsv", "", @"\\?\C:\data\a.tsv")]
    public void A_glob_starts_in_the_folder_before_its_first_wildcard(string glob, string onUnix, string onWindows) =>
        Assert.Equal(
            (onUnix, onWindows),
            (PathStyle.Unix.BeforeWildcards(glob), PathStyle.Windows.BeforeWildcards(glob))
        );

    [Fact]
    public void Only_Windows_splits_at_a_backslash_and_has_shares()
    {
        Assert.Equal(["**", "a", "*.tsv"], PathStyle.Windows.Names(@"**\a/*.tsv"));
        Assert.Equal([@"**\a", "*.tsv"], PathStyle.Unix.Names(@"**\a/*.tsv"));
        Assert.True(PathStyle.Windows.IsOnShare(@"\\server\data"));
        Assert.False(PathStyle.Windows.IsOnShare(@"C:\data"));
        Assert.False(PathStyle.Unix.IsOnShare("//data"));
    }
}
