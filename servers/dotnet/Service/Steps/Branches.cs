using System.Runtime.ExceptionServices;

namespace AsyncBench.Service.Steps;

/// <summary>One run of a parallel step, whose first failure cancels the other branches. Any thread may call it.</summary>
internal sealed class Branches(Scope outer) : IDisposable
{
    private readonly CancellationTokenSource source = CancellationTokenSource.CreateLinkedTokenSource(outer.Token);
    private Exception? firstFailure;

    public Scope Scope => outer with { Token = source.Token };

    public byte[] Fail(Exception failure)
    {
        if (Interlocked.CompareExchange(ref firstFailure, failure, null) is null)
        {
            source.Cancel();
        }

        return [];
    }

    /// <summary>Call it once every branch has ended.</summary>
    public byte[] Join(byte[][] parts)
    {
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }

        return Yields.Join(parts);
    }

    public void Dispose() => source.Dispose();
}
