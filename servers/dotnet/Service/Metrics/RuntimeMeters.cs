using System.Diagnostics;
using System.Globalization;
using System.Runtime;
using Microsoft.Win32.SafeHandles;

namespace AsyncBench.Service.Metrics;

/// <summary>The process's threads, the ThreadPool, the heap and the compiler.</summary>
internal sealed class RuntimeMeters
{
    /// <summary>It stays open, since a service that piles up requests may have no descriptor to spare.</summary>
    private readonly SafeFileHandle? status = OperatingSystem.IsLinux() ? File.OpenHandle("/proc/self/status") : null;

    private readonly byte[] statusText = new byte[65_536];
    private readonly Peak threadsPeak;
    private double liveHeap = double.NaN;

    public RuntimeMeters(Meters meters, SingleThreadContext? context)
    {
        // A pool thread stays for 20 s after its last work, so the readings in a window miss none of those.
        meters.Gauge("jvm.threads.live", "_threads", CountThreads);
        threadsPeak = new Peak(meters, "jvm.threads.peak", "threads");
        meters.Gauge("executor.pool.size", "_threads", () => ThreadPool.ThreadCount);
        meters.Gauge("executor.active", "_threads", BusyWorkers);
        meters.Gauge("executor.queued", "_tasks", () => ThreadPool.PendingWorkItemCount + (context?.Queued ?? 0));
        meters.Gauge("asyncbench.heap.used", "_bytes", () => GC.GetTotalMemory(forceFullCollection: false));
        meters.Gauge("asyncbench.heap.max", "_bytes", () => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        meters.Gauge("asyncbench.heap.live", "_bytes", () => Volatile.Read(ref liveHeap));
        meters.Gauge("jvm.gc.pause", "_seconds_sum", () => GC.GetTotalPauseDuration().TotalSeconds);
        meters.Gauge("jvm.compilation.time", "_ms_total", () => JitInfo.GetCompilationTime().TotalMilliseconds);
        meters.Gauge("process.cpu.time", "_ns_total", () => Environment.CpuUsage.TotalTime.TotalNanoseconds);
        meters.OsRefusals();
    }

    /// <summary>Collects the whole heap, which pauses the process.</summary>
    public void MeasureLiveHeap()
    {
        GC.Collect();
        var collected = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        Volatile.Write(ref liveHeap, collected.HeapSizeBytes - collected.FragmentedBytes);
    }

    /// <summary>Also raises the window's peak.</summary>
    public double CountThreads() => threadsPeak.Record(status is null ? ThreadsOfProcess() : ThreadsIn(status));

    private static double BusyWorkers()
    {
        ThreadPool.GetMaxThreads(out var most, out _);
        ThreadPool.GetAvailableThreads(out var free, out _);
        return most - free;
    }

    /// <summary>On Linux, <c>Process.Threads</c> reads a file for each thread, which would tax the model that has many.</summary>
    private int ThreadsIn(SafeFileHandle file)
    {
        lock (statusText)
        {
            var label = "Threads:\t"u8;
            var text = statusText.AsSpan(0, RandomAccess.Read(file, statusText, 0));
            var rest = text[(text.IndexOf(label) + label.Length)..];
            return int.Parse(rest[..rest.IndexOf((byte)'\n')], CultureInfo.InvariantCulture);
        }
    }

    private static int ThreadsOfProcess()
    {
        using var process = Process.GetCurrentProcess();
        return process.Threads.Count;
    }
}
