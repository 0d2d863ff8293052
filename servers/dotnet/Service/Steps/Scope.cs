using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>What ends a step early, and where its calls are counted.</summary>
/// <param name="Deadline">A <see cref="Stopwatch"/> timestamp. The token alone can be late, since its timer needs a pool thread.</param>
/// <param name="Tally">Null for work that belongs to no request.</param>
internal readonly record struct Scope(long Deadline, RouteCounts.Tally? Tally, CancellationToken Token)
{
    public bool IsCancelled =>
        Token.IsCancellationRequested || (Deadline != long.MaxValue && Stopwatch.GetTimestamp() >= Deadline);

    public static Scope Unlimited(RouteCounts.Tally? tally) => new(long.MaxValue, tally, CancellationToken.None);

    public Scope Detached() => Unlimited(Tally);

    public void ThrowIfCancelled()
    {
        if (IsCancelled)
        {
            throw new OperationCanceledException(Token);
        }
    }
}
