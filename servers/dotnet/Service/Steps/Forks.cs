namespace AsyncBench.Service.Steps;

/// <summary>Gives work that blocks a new thread, which is not one of the ThreadPool's. Any thread may call it.</summary>
internal sealed class Forks
{
    private readonly RuntimeMeters runtime;
    private readonly Counter osRefusals;
    private int running;
    private int mostInWindow;

    public Forks(RuntimeMeters runtime, Meters meters)
    {
        this.runtime = runtime;
        osRefusals = meters.OsRefusals();
        meters.WindowOpening += () => Volatile.Write(ref mostInWindow, 0);
    }

    /// <summary>If the system refuses the thread, the work fails as a guard's refusal does.</summary>
    public Task<byte[]> Start(Func<byte[]> work)
    {
        try
        {
            return Task.Factory.StartNew(() => Run(work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (TaskSchedulerException)
        {
            osRefusals.Increment();
            return Task.FromException<byte[]>(new RefusedException());
        }
    }

    private byte[] Run(Func<byte[]> work)
    {
        var now = Interlocked.Increment(ref running);
        try
        {
            // A fork can come and go between two readings. A race here costs only an extra count.
            if (now > Volatile.Read(ref mostInWindow))
            {
                Volatile.Write(ref mostInWindow, now);
                runtime.CountThreads();
            }

            return work();
        }
        finally
        {
            Interlocked.Decrement(ref running);
        }
    }
}
