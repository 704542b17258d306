using GenomeAdjust.Pipeline.Inputs;

namespace GenomeAdjust.Pipeline.Tests;

public class PathStyleTests
{
    [Theory]
    [InlineData("..", true, true)]
    [InlineData("../out", true, true)]
    [InlineData(@"..\out", false, true)]
    [InlineData("..out", false, false)]
    [InlineData(@"out\..x", false, false)]
    public void A_path_leads_out_with_the_separators_of_its_system(string relative, bool onUnix, bool onWindows) =>
        Assert.Equal((onUnix, onWindows), (PathStyle.Unix.LeadsOut(relative), PathStyle.Windows.LeadsOut(relative)));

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
