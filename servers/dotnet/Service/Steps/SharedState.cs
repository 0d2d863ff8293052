namespace AsyncBench.Service.Steps;

/// <summary>What steps keep from one request to the next. Only the kinds of step in use have meters.</summary>
internal sealed class SharedState
{
    private readonly DetachedMeters? detached;
    private List<Timer> cacheTimers = [];

    public SharedState(Assignment assignment, Meters meters)
    {
        var steps = assignment.Routes.SelectMany(route => route.Workload.Flatten()).ToList();
        var called = steps.OfType<CallStep>().Select(call => call.Backend).ToHashSet();
        var staleness = new Lazy<Peak>(() => new Peak(meters, "asyncbench.cache.staleness.peak", "seconds"));
        Pace = new Pace(assignment.WorkPerMicro);
        Backends = assignment.Backends
            .Where(backend => called.Contains(backend.Name))
            .ToDictionary(backend => backend.Name, backend => new BackendClient(backend, assignment, meters));
        Caches = steps.OfType<CacheStep>().DistinctBy(cache => cache.Slot)
            .ToDictionary(cache => cache.Slot, cache => new CacheEntry(cache, Pace, staleness.Value));
        Limits = steps.OfType<LimitStep>().DistinctBy(limit => limit.Slot)
            .ToDictionary(limit => limit.Slot, limit => new Permits(new SemaphoreSlim(limit.Max), meters.Refusal("limit")));
        Retries = new Retries(steps.Any(step => step is RetryStep { Budget: not null }) ? meters.Refusals("retry_budget") : null);
        detached = steps.Any(step => step is DetachStep) ? new DetachedMeters(meters) : null;
    }

    public Pace Pace { get; }

    public Dictionary<string, BackendClient> Backends { get; }

    public Dictionary<int, CacheEntry> Caches { get; }

    public Dictionary<int, Permits> Limits { get; }

    public Retries Retries { get; }

    /// <summary>Starts work and counts its outcome. The step itself yields nothing.</summary>
    public byte[] Detach(Func<Task> start)
    {
        detached?.Watch(start);
        return [];
    }

    /// <summary>Cache timers stop too, so that a service which has drained stays quiet.</summary>
    public void Hurry()
    {
        StopCacheTimers();
        Pace.Hurry();
    }

    public void BeginLevel(long seed)
    {
        StopCacheTimers();
        Pace.Resume();
        Retries.BeginLevel(seed);
        foreach (var entry in Caches.Values)
        {
            entry.Expire();
        }
    }

    public void StartCacheTimers(IInterpreter interpreter) => cacheTimers =
    [
        .. from entry in Caches.Values
           where entry.Step.Refresh == Refresh.Timer
           select new Timer(_ => entry.Renew(interpreter), null, TimeSpan.Zero, entry.Step.Ttl),
    ];

    private void StopCacheTimers() => cacheTimers.ForEach(timer => timer.Dispose());
}
