namespace AsyncBench.Service.Steps;

/// <summary>The places of a limit step, or a backend's connections. Any thread may call it.</summary>
/// <param name="semaphore">Null for no limit.</param>
/// <param name="refuse">Gives the failure of a caller that got no place in time.</param>
internal sealed class Permits(SemaphoreSlim? semaphore, Func<Exception> refuse)
{
    private int waiting;

    public int Waiting => Volatile.Read(ref waiting);

    public Place Enter(TimeSpan longestWait, CancellationToken token)
    {
        if (semaphore is null || semaphore.Wait(0, token))
        {
            return new Place(semaphore);
        }

        Interlocked.Increment(ref waiting);
        try
        {
            return semaphore.Wait(longestWait, token) ? new Place(semaphore) : throw refuse();
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    public async ValueTask<Place> EnterAsync(TimeSpan longestWait, CancellationToken token)
    {
        if (semaphore is null || semaphore.Wait(0, token))
        {
            return new Place(semaphore);
        }

        Interlocked.Increment(ref waiting);
        try
        {
            return await semaphore.WaitAsync(longestWait, token) ? new Place(semaphore) : throw refuse();
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    /// <summary>Disposing of it gives the place up.</summary>
    public readonly struct Place(SemaphoreSlim? semaphore) : IDisposable
    {
        public void Dispose() => semaphore?.Release();
    }
}
