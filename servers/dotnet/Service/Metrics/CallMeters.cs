using System.Diagnostics;
using System.Net.Sockets;

namespace AsyncBench.Service.Metrics;

/// <summary>The calls and connections to one backend. Any thread may call it.</summary>
internal sealed class CallMeters
{
    private readonly List<Socket> sockets = [];
    private readonly LatencyHistogram succeeded;
    private readonly LatencyHistogram failed;
    private readonly LatencyHistogram unanswered;
    private int inFlight;

    public CallMeters(string name, Permits connections, Meters meters)
    {
        var backend = ("backend", name);
        succeeded = meters.Timer("http.client.requests", backend, ("outcome", "SUCCESS"));
        failed = meters.Timer("http.client.requests", backend, ("outcome", "SERVER_ERROR"));
        unanswered = meters.Timer("http.client.requests", backend, ("outcome", "UNKNOWN"));
        meters.Gauge("asyncbench.calls.unanswered", "_total", () => unanswered.Count, backend);
        meters.Gauge("asyncbench.calls.in.flight", "", () => Volatile.Read(ref inFlight), backend);
        meters.Gauge("asyncbench.connections.awaited", "", () => connections.Waiting, backend);
        meters.Gauge("asyncbench.connections.open", "", CountOpen, backend);
    }

    public Call Begin()
    {
        Interlocked.Increment(ref inFlight);
        return new Call(this);
    }

    public void Opened(Socket socket)
    {
        lock (sockets)
        {
            sockets.Add(socket);
        }
    }

    private double CountOpen()
    {
        lock (sockets)
        {
            sockets.RemoveAll(socket => socket.SafeHandle.IsClosed);
            return sockets.Count;
        }
    }

    /// <summary>One call, which ends when it is disposed of.</summary>
    internal sealed class Call(CallMeters meters) : IDisposable
    {
        private readonly long start = Stopwatch.GetTimestamp();
        private LatencyHistogram outcome = meters.unanswered;

        /// <summary>Takes the body of a good reply, or null for an error, which it throws.</summary>
        public byte[] Answered(byte[]? body)
        {
            outcome = body is null ? meters.failed : meters.succeeded;
            return body ?? throw new BackendErrorException();
        }

        public void Dispose()
        {
            outcome.Record(Stopwatch.GetElapsedTime(start));
            Interlocked.Decrement(ref meters.inFlight);
        }
    }
}
