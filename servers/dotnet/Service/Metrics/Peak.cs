namespace AsyncBench.Service.Metrics;

/// <summary>The highest value since the measured window opened. Any thread may call it.</summary>
internal sealed class Peak
{
    private readonly Lock gate = new();
    private double highest = double.NaN;

    public Peak(Meters meters, string name, string unit)
    {
        meters.Gauge(name, "_" + unit, () => Volatile.Read(ref highest));
        meters.WindowOpening += () =>
        {
            lock (gate)
            {
                highest = double.NaN;
            }
        };
    }

    public double Record(double value)
    {
        lock (gate)
        {
            highest = double.MaxNumber(highest, value);
            return value;
        }
    }
}
