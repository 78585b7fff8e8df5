namespace MLNet.KScc.Tests;

public class WorkersTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 9)]
    [InlineData(4, 5)]
    [InlineData(4, 1)]
    public void Helping_threads_do_each_job_once_and_never_outnumber_the_limit(int threads, int jobs)
    {
        int busy = 0;
        int[] totals = new Workers(threads).MapAndHelp(jobs, (job, inner) =>
        {
            var byWorker = new int[inner.Threads];
            for (int loop = 0; loop < 50 * (job + 1); loop++)
            {
                inner.For(10, (worker, _) =>
                {
                    Assert.InRange(Interlocked.Increment(ref busy), 1, threads);
                    byWorker[worker]++;
                    Thread.SpinWait(50);
                    Interlocked.Decrement(ref busy);
                });
            }

            return byWorker.Sum();
        });
        Assert.Equal(Enumerable.Range(1, jobs).Select(job => 500 * job), totals);
    }

    [Fact]
    public void An_error_in_an_inner_loop_arrives_as_itself() =>
        Assert.Throws<FormatException>(() =>
            new Workers(2).MapAndHelp(3, (job, inner) =>
                inner.Map(4, i => job + i == 5 ? throw new FormatException() : i)
            )
        );
}
