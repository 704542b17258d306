using System.IO.Compression;
using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Tests;

/// <summary>Texts of several pieces, in each compression.</summary>
public class TextPiecesTests
{
    private static readonly string Rows = string.Concat(
        Enumerable.Range(0, 120_000).Select(row => $"rs{row * 7919L},0.{row:D7}1\n")
    );

    [Theory]
    [InlineData("in.csv")]
    [InlineData("in.csv.gz")]
    [InlineData("in.csv.zst")]
    public void Lines_survive_the_cuts_however_long_they_are(string name)
    {
        string text =
            $"id,p\n{Rows}{new string('x', 20_000)},0.1\n{Rows}{new string('y', 2_500_000)},0.2\n{Rows}last,0.3";
        Table table = MemorySource.Table(MemorySink.Compressed(name, text));
        string expected = text.Replace("\n", ",0.5\n").Replace("id,p,0.5", "id,p,added") + ",0.5";
        Assert.Equal(0, BufferLedger.CountKept(() => Assert.True(expected == Copy(table))));
    }

    [Fact]
    public void Plain_gzip_may_lie_between_BGZF_blocks()
    {
        using var plain = new MemoryStream();
        using (var gzip = new GZipStream(plain, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write("middle,0.1\n"u8);
        Table table = MemorySource.Table([
            .. MemorySink.Compressed("a.gz", $"id,p\n{Rows}"),
            .. plain.ToArray(),
            .. MemorySink.Compressed("b.gz", "last,0.2\n"),
        ]);
        Assert.EndsWith("1,0.5\nmiddle,0.1,0.5\nlast,0.2,0.5\n", Copy(table));
    }

    [Fact]
    public void Small_zstd_frames_may_be_followed_by_one_that_states_no_size()
    {
        using var stream = new MemoryStream();
        using (var zstd = new ZstdSharp.CompressionStream(stream))
            zstd.Write(Encoding.UTF8.GetBytes(Rows));
        byte[] frame = MemorySink.Compressed("a.zst", Rows);
        byte[] skippable = [0x50, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7];
        byte[] file =
        [
            .. skippable,
            .. MemorySink.Compressed("a.zst", "id,p\n"),
            .. frame,
            .. frame,
            .. stream.ToArray(),
            .. frame,
        ];
        Table table = MemorySource.Table(file);
        Assert.False(table.IsOneStream);
        Assert.True("id,p,added\n" + string.Concat(Enumerable.Repeat(Rows, 4)).Replace("\n", ",0.5\n") == Copy(table));

        file[frame.Length + 1000] ^= 1;
        Assert.Contains("damaged", Assert.Throws<Fault>(() => Copy(MemorySource.Table(file))).Message);
    }

    [Theory]
    [InlineData(1 << 30, true)]
    [InlineData(2 << 20, false)]
    public void Text_is_decompressed_once_where_there_is_room(long room, bool isKept)
    {
        byte[] file = MemorySink.Compressed("in.gz", $"id,p\n{Rows}");
        using var kept = new KeptText();
        kept.Allow(Path.GetTempPath(), room);
        var table = Table.Open(
            new MemorySource(file),
            new ReadSettings(new() { P = PColumnRequest.None }) { Kept = kept }
        );
        table.ReadFirst([1]).Run("free", batch => batch.Dispose(), new Workers(3));
        kept.Complete();
        string expected = "id,p,added\n" + Rows.Replace("\n", ",0.5\n");
        Assert.True(expected == Copy(table));

        // Only a pass that goes back to the file can meet this.
        file[^100] ^= 1;
        Assert.Equal(isKept, Record.Exception(() => Copy(table)) is null);
    }

    /// <summary>From the end of the last block with text: its length, its checksum and its data.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(100)]
    public void A_damaged_block_is_refused_and_no_buffer_is_kept(int fromEnd)
    {
        byte[] file = MemorySink.Compressed("in.gz", $"id,p\n{Rows}");
        file[^(Bgzf.End.Length + fromEnd)] ^= 1;
        Table table = MemorySource.Table(file);
        Assert.Equal(
            0,
            BufferLedger.CountKept(() => Assert.Contains("damaged", Assert.Throws<Fault>(() => Copy(table)).Message))
        );
    }

    [Theory]
    [InlineData("in.csv")]
    [InlineData("in.csv.gz")]
    public void A_sample_of_the_first_rows_returns_its_buffers(string name)
    {
        Table table = MemorySource.Table(MemorySink.Compressed(name, $"id,p\n{Rows}"));
        Assert.Equal(
            0,
            BufferLedger.CountKept(() =>
                Assert.Equal("p", new Roles(table, PColumnRequest.None).ChoosePColumns(_ => { })[0].Name)
            )
        );
    }

    private static string Copy(Table table) => Encoding.UTF8.GetString(MemorySink.Copy(table, "out.csv", threads: 3));
}
