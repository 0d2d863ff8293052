using System.Diagnostics;
using System.Runtime;

namespace AsyncBench.Micro;

/// <summary>Measures one operation's time and allocation, once tiered compilation has settled.</summary>
internal sealed class Benchmark(Benchmark.Batch batch, int level)
{
    /// <summary>Long enough to hide the clock, and short enough that the batch's own method is called often and so fully optimised.</summary>
    private static readonly TimeSpan BatchTime = TimeSpan.FromMicroseconds(200);

    /// <summary>The runtime waits 100 ms before it promotes a method, so a longer silence means that it has finished.</summary>
    private static readonly TimeSpan QuietCompiler = TimeSpan.FromMilliseconds(400);

    private static readonly TimeSpan LongestSettling = TimeSpan.FromSeconds(30);

    private int operations = 1;

    /// <summary>Does an operation so many times.</summary>
    public delegate Task Batch(int operations, int level);

    public void Measure(TimeSpan warmup, TimeSpan duration)
    {
        Settle(warmup);
        long done = 0;
        var bytesBefore = GC.GetTotalAllocatedBytes(precise: true);
        var spent = TimeSpan.Zero;
        while (spent < duration)
        {
            spent += RunBatch();
            done += operations;
        }

        var bytes = GC.GetTotalAllocatedBytes(precise: true) - bytesBefore;
        Figures.Report("time", spent.TotalNanoseconds / done);
        Figures.Report("allocation", (double)bytes / done);
    }

    private void Settle(TimeSpan warmup)
    {
        var clock = Stopwatch.StartNew();
        var compiledAt = TimeSpan.Zero;
        long compiled = 0;
        while (clock.Elapsed < warmup || clock.Elapsed - compiledAt < QuietCompiler)
        {
            if (RunBatch() < BatchTime)
            {
                operations = checked(operations * 2);
            }

            if (JitInfo.GetCompiledMethodCount() != compiled)
            {
                compiled = JitInfo.GetCompiledMethodCount();
                compiledAt = clock.Elapsed;
            }

            if (compiledAt > warmup + LongestSettling)
            {
                throw new TimeoutException("The compiler was still at work, so nothing was measured.");
            }
        }
    }

    private TimeSpan RunBatch()
    {
        var start = Stopwatch.GetTimestamp();
        batch(operations, level).GetAwaiter().GetResult();
        return Stopwatch.GetElapsedTime(start);
    }
}
