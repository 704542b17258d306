using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Tables.Tests;

/// <summary>The limits are those of "Amazon S3 multipart upload limits".</summary>
public class PartSizesTests
{
    [Theory]
    [InlineData(6_000_000)]
    [InlineData(70_000_000_000)]
    [InlineData(5_000_000_000_000)]
    public void A_copy_of_any_object_leaves_room_for_two_terabytes_of_new_columns(long length)
    {
        long copied = PartSizes.Copied(length);
        int copies = (int)((length + copied - 1) / copied);
        long[] uploaded = [.. Enumerable.Range(0, 10_000 - copies).Select(part => (long)PartSizes.Uploaded(part))];
        Assert.All(uploaded.Append(copied), size => Assert.InRange(size, 5 << 20, 5L << 30));
        Assert.True(uploaded.Sum() > 2e12);
    }
}
