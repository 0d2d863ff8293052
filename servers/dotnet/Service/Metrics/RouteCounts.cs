namespace AsyncBench.Service.Metrics;

/// <summary>
/// One route's requests and their calls. A request that began before a window opened adds nothing after
/// that, so the growth from the opening reading is of the window's own requests.
/// </summary>
internal sealed class RouteCounts
{
    private volatile Tally current = new(0, 0);
    private volatile Tally? atOpening;

    public RouteCounts(string route, Meters meters)
    {
        meters.Gauge("asyncbench.route.requests", "_total", () => (atOpening ?? current).Requests, ("route", route));
        meters.Gauge("asyncbench.route.calls", "_total", () => (atOpening ?? current).Calls, ("route", route));
        meters.WindowOpening += () =>
        {
            atOpening = current.Copy();
            current = atOpening.Copy();
        };
        meters.WindowOpened += () => atOpening = null;
    }

    /// <summary>Where a request that begins now is counted.</summary>
    public Tally Current => current;

    internal sealed class Tally(long requests, long calls)
    {
        public long Requests => Interlocked.Read(ref requests);

        public long Calls => Interlocked.Read(ref calls);

        public void CountRequest() => Interlocked.Increment(ref requests);

        public void CountCall() => Interlocked.Increment(ref calls);

        public Tally Copy() => new(Requests, Calls);
    }
}
