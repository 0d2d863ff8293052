namespace AsyncBench.Service.Workload;

/// <summary>One piece of a request's work. Each means what its namesake in <c>Step.java</c> does.</summary>
internal abstract record Step(Step[] Children)
{
    public IEnumerable<Step> Flatten() => Children.SelectMany(child => child.Flatten()).Prepend(this);
}

internal sealed record CallStep(string Backend) : Step([]);

internal sealed record ComputeStep(TimeSpan Duration) : Step([]);

internal sealed record WaitStep(TimeSpan Duration) : Step([]);

internal sealed record SequenceStep(Step[] Children) : Step(Children);

internal sealed record ParallelStep(Step[] Children) : Step(Children);

internal sealed record TimeoutStep(TimeSpan After, bool CarryOn, Step Body) : Step([Body]);

internal sealed record RetryStep(int Attempts, TimeSpan Backoff, double Growth, bool Jitter, RetryBudget? Budget, Step Body)
    : Step([Body]);

internal sealed record RetryBudget(int Slot, double Share);

internal sealed record CacheStep(int Slot, TimeSpan Ttl, Refresh Refresh, Step Body) : Step([Body]);

internal enum Refresh
{
    Inline,
    Background,
    Timer,
}

internal sealed record LimitStep(int Slot, int Max, TimeSpan LongestWait, Step Body) : Step([Body]);

internal sealed record DetachStep(Step Body) : Step([Body]);
