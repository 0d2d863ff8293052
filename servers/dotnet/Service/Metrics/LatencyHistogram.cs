namespace AsyncBench.Service.Metrics;

/// <summary>Times in the same buckets as on the JVM: 10% apart, from 0.5 ms to over a minute. Any thread may call it.</summary>
internal sealed class LatencyHistogram
{
    /// <summary>The top of each bucket, in seconds.</summary>
    public static readonly double[] Edges =
    [
        .. Enumerable.Range(0, int.MaxValue).Select(step => Math.Round(0.0005 * Math.Pow(1.1, step), 6)).TakeWhile(edge => edge < 70),
        double.PositiveInfinity,
    ];

    private readonly long[] counts = new long[Edges.Length];
    private long ticks;

    public long Count => counts.Sum();

    public double Seconds => TimeSpan.FromTicks(Interlocked.Read(ref ticks)).TotalSeconds;

    public long[] Buckets() => [.. counts];

    public void Record(TimeSpan time)
    {
        var found = Array.BinarySearch(Edges, time.TotalSeconds);
        Interlocked.Increment(ref counts[found < 0 ? ~found : found]);
        Interlocked.Add(ref ticks, time.Ticks);
    }
}
