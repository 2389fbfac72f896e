using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Numerics;

public class MemoryBudgetTests
{
    [Theory]
    [InlineData(30, 3)]
    [InlineData(60, 1)]
    [InlineData(500, 1)]
    public async Task Fits_run_together_only_while_their_sum_is_within_the_limit(double bytes, int allowed)
    {
        var budget = new MemoryBudget(100, CancellationToken.None);
        int running = 0;
        int[] counts = await RunAtOnce(6, () => budget.Run(() =>
        {
            MemoryBudget.Reserve(bytes);
            int together = Interlocked.Increment(ref running);
            Thread.Sleep(10);
            Interlocked.Decrement(ref running);
            return together;
        }));
        Assert.InRange(counts.Max(), 1, allowed);
    }

    [Fact]
    public async Task Fits_that_all_ask_for_more_take_turns()
    {
        var budget = new MemoryBudget(100, CancellationToken.None);
        using var together = new Barrier(2);
        int running = 0;
        int[] counts = await RunAtOnce(2, () => budget.Run(() =>
        {
            MemoryBudget.Reserve(40);
            together.SignalAndWait();
            MemoryBudget.Reserve(90);
            int count = Interlocked.Increment(ref running);
            Thread.Sleep(10);
            Interlocked.Decrement(ref running);
            return count;
        }));
        Assert.Equal([1, 1], counts);
    }

    private static Task<int[]> RunAtOnce(int count, Func<int> fit) => Task.WhenAll(Enumerable.Range(0, count).Select(
        _ =>
            Task.Factory.StartNew(
                fit, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
}
