using System.Runtime.ExceptionServices;

namespace Fractile.Data;

/// <summary>Plain threads, since starting the thread pool would cost a short run more than it saves.</summary>
internal static class Workers
{
    /// <summary>Runs the same work on several threads, this one among them, and throws again what one of them threw.</summary>
    public static void Run(int count, Action work)
    {
        ExceptionDispatchInfo? failure = null;
        var threads = new Thread[count - 1];
        for (int index = 0; index < threads.Length; index++)
        {
            threads[index] = new Thread(Guarded) { IsBackground = true };
            threads[index].Start();
        }

        Guarded();
        foreach (Thread thread in threads)
        {
            thread.Join();
        }

        failure?.Throw();

        void Guarded()
        {
            try
            {
                work();
            }
            catch (Exception exception)
            {
                failure ??= ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
