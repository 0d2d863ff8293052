using System.Diagnostics;

namespace AsyncBench.Service.Metrics;

/// <summary>How many are under way, with the exact peak and mean since the window opened. Any thread may call it.</summary>
internal sealed class Occupancy
{
    private readonly Lock gate = new();
    private long current;
    private long peak;
    private double area;
    private long openedAt = Stopwatch.GetTimestamp();
    private long changedAt = Stopwatch.GetTimestamp();

    public Occupancy(Meters meters, string name)
    {
        meters.Gauge(name, "", () => Volatile.Read(ref current));
        meters.Gauge(name + ".peak", "", () => Volatile.Read(ref peak));
        meters.Gauge(name + ".mean", "", Mean);
        meters.WindowOpening += OpenWindow;
    }

    public void Enter() => Change(1);

    public void Leave() => Change(-1);

    private void Change(int by)
    {
        lock (gate)
        {
            var now = Stopwatch.GetTimestamp();
            area += (double)current * (now - changedAt);
            changedAt = now;
            current += by;
            peak = Math.Max(peak, current);
        }
    }

    private double Mean()
    {
        lock (gate)
        {
            Change(0);
            return changedAt == openedAt ? current : area / (changedAt - openedAt);
        }
    }

    private void OpenWindow()
    {
        lock (gate)
        {
            peak = current;
            area = 0;
            openedAt = changedAt = Stopwatch.GetTimestamp();
        }
    }
}
