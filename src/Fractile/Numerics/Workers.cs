using System.Runtime.ExceptionServices;

namespace Fractile;

/// <summary>Runs numbered pieces of work on plain threads, which start sooner than the thread pool does.</summary>
internal static class Workers
{
    /// <summary>Calls the body for 0 … count − 1. If pieces throw, the lowest-numbered one's exception comes out as it is.</summary>
    public static void For(int count, int threads, Action<int> body, CancellationToken cancellationToken) =>
        For(count, threads, () => body, cancellationToken);

    /// <summary>The same, with a body made once for each thread, so that it can own scratch space.</summary>
    public static void For(int count, int threads, Func<Action<int>> makeBody, CancellationToken cancellationToken)
    {
        int next = -1;
        int failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void Work()
        {
            int index = -1;
            try
            {
                Action<int> body = makeBody();
                while (Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    body(index);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (index < failedAt)
                    {
                        (failedAt, failure) = (index, ExceptionDispatchInfo.Capture(exception));
                    }
                }
            }
        }

        var others = new Thread[Math.Clamp(Math.Min(threads, count) - 1, 0, 4 * Environment.ProcessorCount)];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = new Thread(Work) { IsBackground = true };
            others[i].Start();
        }

        Work();
        foreach (Thread thread in others)
        {
            thread.Join();
        }

        failure?.Throw();
    }
}
