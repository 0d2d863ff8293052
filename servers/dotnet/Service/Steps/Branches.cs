using System.Runtime.ExceptionServices;

namespace AsyncBench.Service.Steps;

/// <summary>
/// One run of a parallel step, whose first failure cancels the other branches. Each lane runs one branch at a time,
/// and then takes the next that is waiting. Any thread may call it.
/// </summary>
internal sealed class Branches : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly byte[][] parts;
    private int lastTaken;
    private Exception? firstFailure;

    public Branches(ParallelStep parallel, Scope outer)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(outer.Token);
        Scope = outer with { Token = source.Token };
        Steps = [.. parallel.Children.Where(step => step is not MaybeStep maybe || maybe.RunsFor(outer.Draw))];
        parts = new byte[Steps.Length][];
        var lanes = Math.Min(parallel.AtOnce, Steps.Length);
        Lanes = Enumerable.Range(0, lanes);
        lastTaken = lanes - 1;
    }

    public Scope Scope { get; }

    public Step[] Steps { get; }

    /// <summary>The first branch of each.</summary>
    public IEnumerable<int> Lanes { get; }

    /// <summary>Keeps what a branch yielded, and gives the next for its lane, which may be past the last.</summary>
    public int Ended(int branch, byte[] part)
    {
        parts[branch] = part;
        return Interlocked.Increment(ref lastTaken);
    }

    public void Fail(Exception failure)
    {
        if (Interlocked.CompareExchange(ref firstFailure, failure, null) is null)
        {
            source.Cancel();
        }
    }

    /// <summary>Call it once every lane has ended.</summary>
    public byte[] Join()
    {
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }

        return Yields.Join(parts);
    }

    public void Dispose() => source.Dispose();
}
