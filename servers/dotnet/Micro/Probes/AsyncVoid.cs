namespace AsyncBench.Micro.Probes;

/// <summary>A method that throws, called inside a try block, with no SynchronizationContext, as in ASP.NET Core.</summary>
internal static class AsyncVoid
{
    private static readonly TimeSpan TimeToFail = TimeSpan.FromSeconds(1);

    public static Task VoidThrowsAtOnce() => Catching(() => FailAsVoid(suspendFirst: false));

    public static Task VoidThrowsLater() => Catching(() => FailAsVoid(suspendFirst: true));

    public static Task TaskThrowsLater() => Catching(async () => await FailAsync(suspendFirst: true));

    private static Task Catching(Action call) => Catching(async () =>
    {
        call();
        await Task.Delay(TimeToFail);
    });

    private static async Task Catching(Func<Task> call)
    {
        Figures.Report("caught", 0);
        try
        {
            await call();
        }
        catch (InvalidOperationException)
        {
            Figures.Report("caught", 1);
        }
    }

    private static async void FailAsVoid(bool suspendFirst) => await FailAsync(suspendFirst);

    private static async Task FailAsync(bool suspendFirst)
    {
        if (suspendFirst)
        {
            await Task.Delay(10);
        }

        throw new InvalidOperationException("The probe throws this on purpose.");
    }
}
