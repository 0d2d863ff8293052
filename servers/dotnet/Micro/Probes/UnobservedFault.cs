using System.Runtime.CompilerServices;

namespace AsyncBench.Micro.Probes;

/// <summary>A task that fails, and when the process hears of it.</summary>
internal static class UnobservedFault
{
    private static readonly TimeSpan TimeToFail = TimeSpan.FromMilliseconds(500);

    public static Task Ignored() => Watch(() => _ = FailAsync());

    public static Task Awaited() => Watch(() => _ = CatchAsync());

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Task Watch(Action start)
    {
        var events = 0;
        TaskScheduler.UnobservedTaskException += (_, _) => Interlocked.Increment(ref events);
        Figures.Report("caught", 0);
        start();
        Thread.Sleep(TimeToFail);
        Figures.Report("events_before_collection", Volatile.Read(ref events));
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Figures.Report("events_after_collection", Volatile.Read(ref events));
        return Task.CompletedTask;
    }

    private static async Task CatchAsync()
    {
        try
        {
            await FailAsync();
        }
        catch (InvalidOperationException)
        {
            Figures.Report("caught", 1);
        }
    }

    private static async Task FailAsync()
    {
        await Task.Delay(10);
        throw new InvalidOperationException("The probe throws this on purpose.");
    }
}
