using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Tests;

public class FlowTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Items_keep_their_order_through_every_kind_of_step(int threads)
    {
        List<string> taken = [];
        Flow<int> Squares(int from) =>
            Flow.From("count", Enumerable.Range(from, 501)).Then("square", number => number * number);
        Flow.Concat([Squares(0), Squares(501), Squares(1002)])
            .Regroup("pair", () => new Pairs())
            .Then("number", (pair, index) => $"{index}:{pair}")
            .Run("take", taken.Add, new Workers(threads));
        Assert.Equal(
            Enumerable
                .Range(0, 1503)
                .Select(number => number * number)
                .Chunk(2)
                .Select((pair, index) => $"{index}:{string.Join('+', pair)}"),
            taken
        );
    }

    [Fact]
    public void A_slow_last_step_holds_back_the_first()
    {
        const int Threads = 3;
        int made = 0;
        int mostAhead = 0;
        Flow.From("count", Enumerable.Range(0, 60).Select(number => made = number))
            .Then("pass", number => number)
            .Run(
                "wait",
                number =>
                {
                    Thread.Sleep(1);
                    mostAhead = Math.Max(mostAhead, Volatile.Read(ref made) - number);
                },
                new Workers(Threads)
            );
        Assert.InRange(mostAhead, 1, 2 * Threads);
    }

    [Fact]
    public void No_more_items_are_in_work_than_there_are_threads()
    {
        int busy = 0;
        List<int> seen = [];
        Flow.From("count", Enumerable.Range(0, 60))
            .Then(
                "work",
                _ =>
                {
                    int now = Interlocked.Increment(ref busy);
                    Thread.Sleep(1);
                    Interlocked.Decrement(ref busy);
                    return now;
                }
            )
            .Run("take", seen.Add, new Workers(3));
        Assert.InRange(seen.Max(), 1, 3);
    }

    [Fact]
    public void The_failure_of_the_first_item_is_thrown_even_where_it_comes_last()
    {
        using var secondHasFailed = new ManualResetEventSlim();
        int Fail(int number)
        {
            if (number == 0)
                Assert.True(secondHasFailed.Wait(Patience));
            secondHasFailed.Set();
            throw Fault.BadData($"item {number}");
        }
        Flow<int> flow = Flow.From("count", Enumerable.Range(0, 100)).Then("fail", Fail);
        Assert.Equal("item 0", Assert.Throws<Fault>(() => flow.Run("take", _ => { }, new Workers(2))).Message);
    }

    [Theory]
    [InlineData("first", 1)]
    [InlineData("first", 3)]
    [InlineData("middle", 3)]
    [InlineData("last", 3)]
    [InlineData("cancel", 1)]
    [InlineData("cancel", 3)]
    public void A_flow_that_fails_or_is_cancelled_returns_every_buffer(string failing, int threads)
    {
        using var stop = new CancellationTokenSource();
        int Check(string step, int number) => step == failing && number == 20 ? throw Fault.BadData(step) : number;
        void Take(ByteBuffer item)
        {
            using ByteBuffer owned = item;
            if (Check("last", item.Count) == 20 && failing == "cancel")
                stop.Cancel();
        }
        Exception thrown = null;
        int kept = BufferLedger.CountKept(() =>
            thrown = Record.Exception(() =>
                Flow.From("first", Enumerable.Range(0, int.MaxValue).Select(number => Check("first", number)))
                    .Then(
                        "middle",
                        number => ByteBuffer.Filled(1, buffer => buffer.Write(new byte[Check("middle", number)]))
                    )
                    .Run("last", Take, new Workers(threads, stop.Token))
            )
        );
        Assert.Equal(failing, thrown is OperationCanceledException ? "cancel" : thrown.Message);
        Assert.Equal(0, kept);
    }

    private sealed class Pairs : IRegrouper<int, string>
    {
        private string waiting;

        public string Take(int item)
        {
            string pair = waiting is null ? null : $"{waiting}+{item}";
            waiting = pair is null ? $"{item}" : null;
            return pair;
        }

        public string Finish() => waiting;

        public void Dispose() { }
    }
}
