using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>One run of a timeout step.</summary>
internal sealed class TimeLimit : IDisposable
{
    private readonly TimeoutStep step;
    private readonly Scope outer;
    private readonly CancellationTokenSource source;

    public TimeLimit(TimeoutStep step, Scope outer)
    {
        this.step = step;
        this.outer = outer;
        source = CancellationTokenSource.CreateLinkedTokenSource(outer.Token);
        source.CancelAfter(step.After);
        var deadline = Stopwatch.GetTimestamp() + (long)(step.After.TotalSeconds * Stopwatch.Frequency);
        Scope = outer with { Deadline = Math.Min(deadline, outer.Deadline), Token = source.Token };
    }

    public Scope Scope { get; }

    /// <summary>A body that ends late has timed out too.</summary>
    public byte[] InTime(byte[] yielded)
    {
        Scope.ThrowIfCancelled();
        return yielded;
    }

    public byte[] Expire()
    {
        outer.ThrowIfCancelled();
        return step.CarryOn ? [] : throw new OperationCanceledException(Scope.Token);
    }

    public void Dispose() => source.Dispose();
}
