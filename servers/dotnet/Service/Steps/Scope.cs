using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>What ends a step early, and where its calls are counted.</summary>
/// <param name="Deadline">A <see cref="Stopwatch"/> timestamp. The token alone can be late, since its timer needs a pool thread.</param>
/// <param name="Tally">Null for work that belongs to no request.</param>
/// <param name="Draw">The request's number, by which a <see cref="MaybeStep"/> picks it.</param>
internal readonly record struct Scope(long Deadline, RouteCounts.Tally? Tally, long Draw, CancellationToken Token)
{
    public bool IsCancelled =>
        Token.IsCancellationRequested || (Deadline != long.MaxValue && Stopwatch.GetTimestamp() >= Deadline);

    public static Scope Unlimited(RouteCounts.Tally? tally, long draw = 0) => new(long.MaxValue, tally, draw, CancellationToken.None);

    public Scope Detached() => Unlimited(Tally, Draw);

    public void ThrowIfCancelled()
    {
        if (IsCancelled)
        {
            throw new OperationCanceledException(Token);
        }
    }
}
