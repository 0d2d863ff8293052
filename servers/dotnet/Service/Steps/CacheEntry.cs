using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>
/// The value behind a cache step. One renewal runs at a time, and belongs to no request, so no request's
/// timeout cancels it. Any thread may call it.
/// </summary>
internal sealed class CacheEntry(CacheStep step, Pace pace, Peak staleness)
{
    private volatile Stored? stored;
    private Task<byte[]>? renewal;

    public CacheStep Step => step;

    /// <summary>The value, now or after a renewal.</summary>
    public Task<byte[]> Get(IInterpreter interpreter)
    {
        var found = stored;
        var age = found is null ? TimeSpan.Zero : Stopwatch.GetElapsedTime(found.At);
        var expired = found is null || found.Expired || age >= pace.Shortened(step.Ttl);
        if (found is null || (expired && step.Refresh == Refresh.Inline))
        {
            staleness.Record(0);
            return Replace(found, interpreter);
        }

        if (expired && step.Refresh == Refresh.Background)
        {
            _ = Replace(found, interpreter);
        }

        staleness.Record(age.TotalSeconds);
        return found.Value;
    }

    /// <summary>Starts a renewal, unless one is under way. If it fails, the old value stays.</summary>
    public void Renew(IInterpreter interpreter) => _ = Replace(stored, interpreter);

    /// <summary>Keeps the value, so that a cache which never makes requests wait does not do so now.</summary>
    public void Expire() => stored = stored is { } old ? new(old.Value, Stopwatch.GetTimestamp(), Expired: true) : null;

    private Task<byte[]> Replace(Stored? found, IInterpreter interpreter)
    {
        var mine = new TaskCompletionSource<byte[]>();
        if (Interlocked.CompareExchange(ref renewal, mine.Task, null) is { } underWay)
        {
            return underWay;
        }

        // A renewal may have ended after the caller looked.
        var fetched = stored is { } latest && !ReferenceEquals(latest, found)
            ? latest.Value
            : interpreter.Start(step.Body, Scope.Unlimited(null));
        fetched.ContinueWith(
            ended =>
            {
                if (ended.IsCompletedSuccessfully)
                {
                    stored = new(ended, Stopwatch.GetTimestamp(), Expired: false);
                }

                Volatile.Write(ref renewal, null);
                mine.SetFromTask(ended);
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
        return mine.Task;
    }

    private sealed record Stored(Task<byte[]> Value, long At, bool Expired);
}
