using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace AsyncBench.Micro.Probes;

/// <summary>Slow HTTP calls made together from a cold process, and the threads that the operating system sees meanwhile.</summary>
internal static class HundredCalls
{
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(1);
    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false });

    public static Task Hundred() => Count(100, url => Client.GetAsync(url));

    public static Task FiveHundred() => Count(500, url => Client.GetAsync(url));

    public static Task HundredBlocking() => Count(100, url => Task.Factory.StartNew(
        () => Client.Send(new HttpRequestMessage(HttpMethod.Get, url)),
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default));

    private static Task Count(int calls, Func<Uri, Task<HttpResponseMessage>> call)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start(calls);
        new Thread(() => AnswerOnceAllHaveCome(listener, calls)) { IsBackground = true }.Start();
        var url = new Uri($"http://{listener.LocalEndpoint}/");

        var before = ThreadIds();
        var seen = before.ToHashSet();
        var peak = before.Count;
        var replies = Task.WhenAll(Enumerable.Range(0, calls).Select(_ => call(url)));
        while (!replies.IsCompleted)
        {
            var now = ThreadIds();
            seen.UnionWith(now);
            peak = Math.Max(peak, now.Count);
            Thread.Sleep(1);
        }

        Figures.Report("answered", replies.Result.Count(reply => reply.IsSuccessStatusCode));
        Figures.Report("live_threads", peak);
        Figures.Report("threads_started", seen.Count - before.Count);
        return Task.CompletedTask;
    }

    private static List<int> ThreadIds()
    {
        using var process = Process.GetCurrentProcess();
        return [.. process.Threads.Cast<ProcessThread>().Select(thread => thread.Id)];
    }

    /// <summary>One thread serves every call, and answers none until all are in flight.</summary>
    private static void AnswerOnceAllHaveCome(TcpListener listener, int calls)
    {
        var callers = Enumerable.Range(0, calls).Select(_ => listener.AcceptSocket()).ToList();
        Thread.Sleep(Hold);
        foreach (var caller in callers)
        {
            caller.Receive(new byte[1024]);
            caller.Send("HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8);
            caller.Dispose();
        }
    }
}
