using System.Collections.Concurrent;

namespace AsyncBench.Shared;

/// <summary>Runs all of its work on one thread, in order, as a UI thread does. Any thread may call it.</summary>
internal sealed class SingleThreadContext : SynchronizationContext, IDisposable
{
    private readonly BlockingCollection<(SendOrPostCallback Work, object? State)> queue = [];

    public SingleThreadContext() => new Thread(RunQueue) { Name = "context", IsBackground = true }.Start();

    public int Queued => queue.Count;

    public override void Post(SendOrPostCallback d, object? state) => queue.Add((d, state));

    /// <summary>Starts the work on the context's thread, to which its awaits then return.</summary>
    public Task<T> Run<T>(Func<Task<T>> work)
    {
        var started = new TaskCompletionSource<Task<T>>();
        Post(_ => started.SetResult(work()), null);
        return started.Task.Unwrap();
    }

    public void Dispose() => queue.CompleteAdding();

    private void RunQueue()
    {
        SetSynchronizationContext(this);
        foreach (var (work, state) in queue.GetConsumingEnumerable())
        {
            work(state);
        }
    }
}
