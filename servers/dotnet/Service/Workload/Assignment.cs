namespace AsyncBench.Service.Workload;

/// <summary>How a request waits for a backend.</summary>
internal enum Model
{
    /// <summary>It awaits <c>SendAsync</c>.</summary>
    Async,

    /// <summary>It calls <c>Send</c>.</summary>
    Blocking,

    /// <summary>It awaits <c>Send</c> inside <c>Task.Run</c>.</summary>
    TaskRun,

    /// <summary>It blocks on the result of <c>SendAsync</c>.</summary>
    Result,
}

internal sealed record NamedWorkload(string Name, Step Workload);

/// <param name="Connections">Null for no limit.</param>
internal sealed record Backend(string Name, string Url, int? Connections);

/// <summary>What the runner asks this process to be.</summary>
/// <param name="OnSingleThread">Whether requests run on one shared <see cref="SynchronizationContext"/>.</param>
/// <param name="ResumeOnContext">What a backend call passes to <c>ConfigureAwait</c>.</param>
/// <param name="WorkPerMicro">Rounds of <see cref="Work"/> that stand for a microsecond.</param>
internal sealed record Assignment(
    string Host,
    int MetricsPort,
    Dictionary<string, string> Labels,
    Model Model,
    int? MinThreads,
    bool OnSingleThread,
    bool ResumeOnContext,
    NamedWorkload[] Routes,
    Backend[] Backends,
    TimeSpan CallTimeout,
    TimeSpan? ConnectionWait,
    double WorkPerMicro);
