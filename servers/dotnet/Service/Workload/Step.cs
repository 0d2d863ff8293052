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

internal sealed record ParallelStep(Step[] Children, int AtOnce) : Step(Children);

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

internal sealed record MaybeStep(int Choice, double From, double Share, Step Body) : Step([Body])
{
    /// <summary>By SplitMix64, as on the JVM, so that both pick the same requests.</summary>
    public bool RunsFor(long draw)
    {
        var bits = (ulong)draw + (((ulong)Choice + 1) * 0x9e3779b97f4a7c15);
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        var point = ((bits ^ (bits >> 31)) >> 11) / (double)(1UL << 53);
        return From <= point && point < From + Share;
    }
}
