using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Run.Slurm;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Tests;

public class SharedStoreTests : Workspace
{
    private static readonly Slot<int> Counting = new("numbers");

    [Fact]
    public void Any_piece_of_a_slot_reads_back()
    {
        int[] lengths = [0, 1, 1023, 1024, 1025, 63 * 1024, 200_000];
        Save(lengths);
        using SharedStore store = Reader();
        var random = new Random(1);
        foreach ((int slot, int length) in lengths.Index())
        {
            Assert.Equal(Enumerable.Range(0, length), store.Get(Counting[slot]).ToArray());
            for (int trial = 0; trial < 20; trial++)
            {
                int first = random.Next(length);
                int[] piece = new int[random.Next(length - first + 1)];
                store.Get(Counting[slot]).Read(first, piece);
                Assert.Equal(Enumerable.Range(first, piece.Length), piece);
            }
        }
    }

    [Fact]
    public void A_flipped_bit_is_noticed_wherever_it_is()
    {
        Save([1030, 3]);
        byte[] sound = Bytes("task");
        foreach (int at in Enumerable.Range(0, sound.Length).Where(at => at % 97 == 0 || at > 4090))
        {
            byte[] damaged = [.. sound];
            damaged[at] ^= (byte)(1 << (at % 8));
            Write("task", damaged);
            using SharedStore store = Reader();
            Assert.Contains(
                "damaged",
                Assert
                    .Throws<Fault>(() => store.Get(Counting[0]).ToArray().Concat(store.Get(Counting[1]).ToArray()))
                    .Message
            );
        }
    }

    private SharedStore Reader() => new(At("next"), [At("task")]);

    private void Save(int[] lengths)
    {
        using var store = new SharedStore(At("task"), []);
        foreach ((int slot, int length) in lengths.Index())
            store.Put<int>(Counting[slot], [.. Enumerable.Range(0, length)]);
        store.Commit();
    }
}
