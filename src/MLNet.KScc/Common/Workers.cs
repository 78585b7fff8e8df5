using System.Runtime.ExceptionServices;

namespace MLNet.KScc;

/// <summary>A number of threads and a cancellation token: what every long loop runs on.</summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation = default)
{
    public static Workers Create(int? threads, CancellationToken cancellation) =>
        new(Math.Min(threads ?? int.MaxValue, Math.Max(2, Environment.ProcessorCount)), cancellation);

    public Workers Alone => new(1, Cancellation);

    /// <summary>
    /// Inside a job of <see cref="MapAndHelp"/>, the number of threads that have run out of jobs and that
    /// <see cref="For"/> may borrow. Null elsewhere.
    /// </summary>
    private StrongBox<int>? Idle { get; init; }

    /// <summary>
    /// Calls <c>body(worker, job)</c> for each job, starting them in rising order. A worker runs one job at a time, so
    /// its number can index scratch space.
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
                // Callers get the error itself, not an AggregateException.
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
    /// Like <see cref="Map"/>, for jobs that run parallel loops of their own on the <see cref="Workers"/> that they are
    /// given. A thread with a job never waits for the others, and one that finds no more jobs joins the loops of those
    /// that are left.
    /// </summary>
    public T[] MapAndHelp<T>(int jobs, Func<int, Workers, T> body)
    {
        var (results, inner) = (new T[jobs], this with { Idle = new() });
        int next = -1;
        For(Threads, (_, _) =>
        {
            for (int job; (job = Interlocked.Increment(ref next)) < jobs;)
                results[job] = body(job, inner);
            Interlocked.Increment(ref inner.Idle!.Value);
        });
        return results;
    }
}
