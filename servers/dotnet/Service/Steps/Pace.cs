namespace AsyncBench.Service.Steps;

/// <summary>
/// The speed of pauses and computation: as the workload says, or cut short while the runner warms the
/// service up or drains it. Both speeds run the same code. Any thread may call it.
/// </summary>
internal sealed class Pace(double workPerMicro)
{
    private static readonly TimeSpan HurriedDelay = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan HurriedCompute = TimeSpan.FromMicroseconds(50);

    private volatile Speed speed = new(TimeSpan.MaxValue, TimeSpan.MaxValue, new());

    public TimeSpan Shortened(TimeSpan delay) => Shorter(delay, speed.LongestDelay);

    public byte[] Compute(TimeSpan duration)
    {
        Work.Perform((long)(Shorter(duration, speed.LongestCompute).TotalMicroseconds * workPerMicro));
        return [];
    }

    /// <summary>Blocks as <c>Thread.Sleep</c> does, but can be cancelled.</summary>
    public void Sleep(TimeSpan duration, CancellationToken token)
    {
        var now = speed;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(token, now.Left.Token);
        ended.Token.WaitHandle.WaitOne(WholeMillis(duration, now));
        token.ThrowIfCancellationRequested();
    }

    public async ValueTask DelayAsync(TimeSpan duration, CancellationToken token)
    {
        var now = speed;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(token, now.Left.Token);
        await Task.Delay(WholeMillis(duration, now), ended.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        token.ThrowIfCancellationRequested();
    }

    /// <summary>Also ends the pauses that are under way.</summary>
    public void Hurry()
    {
        var before = speed;
        speed = new(HurriedDelay, HurriedCompute, new());
        before.Left.Cancel();
    }

    public void Resume() => speed = speed with { LongestDelay = TimeSpan.MaxValue, LongestCompute = TimeSpan.MaxValue };

    /// <summary>.NET would round down, and so skip a pause of under a millisecond.</summary>
    private static int WholeMillis(TimeSpan duration, Speed speed) =>
        (int)Math.Ceiling(Shorter(duration, speed.LongestDelay).TotalMilliseconds);

    private static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private sealed record Speed(TimeSpan LongestDelay, TimeSpan LongestCompute, CancellationTokenSource Left);
}
