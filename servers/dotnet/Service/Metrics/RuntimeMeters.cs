using System.Diagnostics;
using System.Globalization;
using System.Runtime;

namespace AsyncBench.Service.Metrics;

/// <summary>The process's threads, the ThreadPool, the heap and the compiler.</summary>
internal sealed class RuntimeMeters
{
    private const string ThreadsLine = "Threads:";

    private double liveHeap = double.NaN;

    public RuntimeMeters(Meters meters, SingleThreadContext? context)
    {
        Peak? peak = null;
        // A pool thread stays for 20 s after its last work, so the readings in a window miss none.
        meters.Gauge("jvm.threads.live", "_threads", () => peak!.Record(CountThreads()));
        peak = new Peak(meters, "jvm.threads.peak", "threads");
        meters.Gauge("executor.pool.size", "_threads", () => ThreadPool.ThreadCount);
        meters.Gauge("executor.active", "_threads", BusyWorkers);
        meters.Gauge("executor.queued", "_tasks", () => ThreadPool.PendingWorkItemCount + (context?.Queued ?? 0));
        meters.Gauge("asyncbench.heap.used", "_bytes", () => GC.GetTotalMemory(forceFullCollection: false));
        meters.Gauge("asyncbench.heap.max", "_bytes", () => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        meters.Gauge("asyncbench.heap.live", "_bytes", () => Volatile.Read(ref liveHeap));
        meters.Gauge("jvm.gc.pause", "_seconds_sum", () => GC.GetTotalPauseDuration().TotalSeconds);
        meters.Gauge("jvm.compilation.time", "_ms_total", () => JitInfo.GetCompilationTime().TotalMilliseconds);
        meters.Gauge("process.cpu.time", "_ns_total", () => Environment.CpuUsage.TotalTime.TotalNanoseconds);
        meters.Counter("asyncbench.os.refusals");
    }

    /// <summary>Collects the whole heap, which pauses the process.</summary>
    public void MeasureLiveHeap()
    {
        GC.Collect();
        var collected = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        Volatile.Write(ref liveHeap, collected.HeapSizeBytes - collected.FragmentedBytes);
    }

    private static double BusyWorkers()
    {
        ThreadPool.GetMaxThreads(out var most, out _);
        ThreadPool.GetAvailableThreads(out var free, out _);
        return most - free;
    }

    private static int CountThreads()
    {
        // On Linux, Process.Threads reads a file for each thread, which would tax the model that has many.
        if (OperatingSystem.IsLinux())
        {
            var line = File.ReadLines("/proc/self/status").First(line => line.StartsWith(ThreadsLine, StringComparison.Ordinal));
            return int.Parse(line.AsSpan(ThreadsLine.Length), CultureInfo.InvariantCulture);
        }

        using var process = Process.GetCurrentProcess();
        return process.Threads.Count;
    }
}
