namespace AsyncBench.Service.Metrics;

/// <summary>Counts what became of work whose outcome no client sees. Any thread may call it.</summary>
internal sealed class DetachedMeters
{
    private readonly Counter ok;
    private readonly Counter failed;
    private readonly Counter cancelled;
    private int inFlight;

    public DetachedMeters(Meters meters)
    {
        ok = meters.Counter("asyncbench.detached.ok");
        failed = meters.Counter("asyncbench.detached.failed");
        cancelled = meters.Counter("asyncbench.detached.cancelled");
        meters.Gauge("asyncbench.detached.in.flight", "", () => Volatile.Read(ref inFlight));
    }

    public void Watch(Func<Task> start)
    {
        Interlocked.Increment(ref inFlight);
        start().ContinueWith(Count, CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    /// <summary>An async method's task has the runtime's own status. Only a forked thread's cancellation shows as a fault.</summary>
    private void Count(Task ended)
    {
        var wasCancelled = ended.IsCanceled || (ended.Exception?.InnerException is OperationCanceledException && IsFork(ended));
        (wasCancelled ? cancelled : ended.IsFaulted ? failed : ok).Increment();
        Interlocked.Decrement(ref inFlight);
    }

    private static bool IsFork(Task task) => task.CreationOptions.HasFlag(TaskCreationOptions.LongRunning);
}
