using System.Runtime.ExceptionServices;

namespace MLNet.KScc.Engine;

/// <summary>A number of threads and a cancellation token: what every long loop runs on.</summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation = default)
{
    public static Workers Create(int? threads, CancellationToken cancellation) =>
        new(Math.Min(threads ?? int.MaxValue, Math.Max(2, Environment.ProcessorCount)), cancellation);

    public Workers Alone => this with { Threads = 1 };

    /// <summary>
    /// Calls <c>body(worker, job)</c> for each job, in order of start. A worker has one job at a time.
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

        int threads = Math.Min(Threads, jobs);
        if (threads > 1)
            Parallel.For(0, threads, Work);
        else
            Work(0);
        failure?.Throw();
    }

    public T[] Map<T>(int jobs, Func<int, T> body)
    {
        var results = new T[jobs];
        For(jobs, (_, job) => results[job] = body(job));
        return results;
    }
}
