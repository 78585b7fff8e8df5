using System.Runtime.ExceptionServices;

namespace MLNet.KScc;

/// <summary>
/// Runs parallel loops on a limited number of threads, and stops them when the token is cancelled. A job is one
/// iteration of such a loop, and a worker is one of the threads.
/// </summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation = default)
{
    public static Workers Create(int? threads, CancellationToken cancellation) =>
        new(Math.Min(threads ?? int.MaxValue, Math.Max(2, Environment.ProcessorCount)), cancellation);

    public Workers Alone => new(1, Cancellation);

    /// <summary>
    /// Inside a job of <see cref="ForAndHelp"/>, the number of threads that have run out of jobs and that
    /// <see cref="For"/> may borrow. Null elsewhere.
    /// </summary>
    private StrongBox<int>? Idle { get; init; }

    /// <summary>
    /// Calls <c>body(worker, job)</c> for each job number from 0, starting the jobs in rising order. A worker runs one
    /// job at a time, so the body can use the worker's number as an index into per-thread working memory.
    /// </summary>
    public void For(int jobs, Action<int, int> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        var cancellation = Cancellation;

        void Work(int worker)
        {
            try
            {
                for (int job; failure is null && (job = Interlocked.Increment(ref next)) < jobs;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(worker, job);
                }
            }
            catch (Exception error)
            {
                // Keep the first error and rethrow it below, so that callers do not get an AggregateException.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        int helpers = Math.Min(Threads, jobs) - 1;
        if (Idle is not null && helpers > 0)
            helpers = Interlocked.Exchange(ref Idle.Value, 0);
        if (helpers > 0)
            Parallel.For(0, 1 + helpers, Work);
        else
            Work(0);
        if (Idle is not null && helpers > 0)
            Interlocked.Add(ref Idle.Value, helpers);
        failure?.Throw();
    }

    public T[] Map<T>(int jobs, Func<int, T> body)
    {
        var results = new T[jobs];
        For(jobs, (_, job) => results[job] = body(job));
        return results;
    }

    /// <summary>
    /// Like <see cref="For"/>, but for jobs that run parallel loops of their own on the <see cref="Workers"/> that they
    /// are given. A thread that finds no more jobs to start is lent to the inner loops of the jobs that are still
    /// running, so that one long job does not leave the other processors idle.
    /// </summary>
    public void ForAndHelp(int jobs, Action<int, Workers> body)
    {
        var inner = this with { Idle = new() };
        int next = -1;
        For(Threads, (_, _) =>
        {
            for (int job; (job = Interlocked.Increment(ref next)) < jobs;)
            {
                inner.Cancellation.ThrowIfCancellationRequested();
                body(job, inner);
            }

            Interlocked.Increment(ref inner.Idle!.Value);
        });
    }

    /// <summary>Like <see cref="ForAndHelp"/>, for jobs that have a result.</summary>
    public T[] MapAndHelp<T>(int jobs, Func<int, Workers, T> body)
    {
        var results = new T[jobs];
        ForAndHelp(jobs, (job, threads) => results[job] = body(job, threads));
        return results;
    }
}
