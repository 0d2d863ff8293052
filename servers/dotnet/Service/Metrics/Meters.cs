using System.Collections.Concurrent;
using Tag = (string Name, string Value);

namespace AsyncBench.Service.Metrics;

/// <summary>One series.</summary>
/// <param name="Name">As the runner knows it.</param>
/// <param name="Suffix">What Prometheus adds to the name: a unit, and <c>_total</c> for a counter.</param>
/// <param name="Value">NaN while there is none.</param>
internal sealed record Series(string Name, string Suffix, Tag[] Tags, Func<double> Value, LatencyHistogram? Histogram = null);

internal sealed class Counter
{
    private long count;

    public long Count => Interlocked.Read(ref count);

    public void Increment() => Interlocked.Increment(ref count);
}

/// <summary>
/// The service's meters. They have the names in <c>Meters.java</c>, even those that say "jvm", so that the
/// same reports and dashboards read both runtimes. Any thread may read them; only start-up adds any.
/// </summary>
internal sealed class Meters
{
    private readonly List<Series> all = [];
    private readonly ConcurrentDictionary<string, Counter> counters = [];

    /// <summary>Raised as a measured window opens, before its first reading.</summary>
    public event Action? WindowOpening;

    /// <summary>Raised after that reading.</summary>
    public event Action? WindowOpened;

    /// <summary>Put on every series that Prometheus scrapes.</summary>
    public required Dictionary<string, string> Labels { get; set; }

    public IReadOnlyList<Series> All => all;

    public void Gauge(string name, string suffix, Func<double> value, params Tag[] tags) => all.Add(new(name, suffix, tags, value));

    /// <summary>The same name and tags give the same counter.</summary>
    public Counter Counter(string name, params Tag[] tags) => counters.GetOrAdd(SeriesName(name, tags), _ =>
    {
        var counter = new Counter();
        Gauge(name, "_total", () => counter.Count, tags);
        return counter;
    });

    public LatencyHistogram Timer(string name, params Tag[] tags)
    {
        var histogram = new LatencyHistogram();
        all.Add(new(name, "_seconds", tags, () => histogram.Count, histogram));
        return histogram;
    }

    public Counter OsRefusals() => Counter("asyncbench.os.refusals");

    public Counter Refusals(string guard) => Counter("asyncbench.guard.refusals", ("guard", guard));

    /// <summary>Counts each refusal by a guard, and gives the failure that it ends in.</summary>
    public Func<Exception> Refusal(string guard)
    {
        var refusals = Refusals(guard);
        return () =>
        {
            refusals.Increment();
            return new RefusedException();
        };
    }

    public Dictionary<string, double> OpenWindowAndRead()
    {
        WindowOpening?.Invoke();
        var readings = Read();
        WindowOpened?.Invoke();
        return readings;
    }

    /// <summary>Each name's sum over its tags, and each single series of a route or a guard.</summary>
    public Dictionary<string, double> Read()
    {
        Dictionary<string, double> readings = [];
        foreach (var series in all)
        {
            var value = series.Name.StartsWith("process.", StringComparison.Ordinal) ? double.NaN : series.Value();
            if (double.IsFinite(value))
            {
                readings[series.Name] = readings.GetValueOrDefault(series.Name) + value;
                if (series.Tags is [("route" or "guard", _)])
                {
                    readings[SeriesName(series.Name, series.Tags)] = value;
                }
            }
        }

        return readings;
    }

    private static string SeriesName(string name, Tag[] tags) => string.Join('/', tags.Select(tag => tag.Value).Prepend(name));
}
