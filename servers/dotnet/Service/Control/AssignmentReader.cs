using System.Text.Json;
using System.Xml;

namespace AsyncBench.Service.Control;

/// <summary>Reads the JSON that the runner writes for a service.</summary>
internal static class AssignmentReader
{
    public static Assignment Read(JsonElement json)
    {
        var station = json.GetProperty("station");
        var settings = json.GetProperty("settings");
        var limits = settings.GetProperty("connectionsByBackend");
        return new Assignment(
            Host: station.Text("host"),
            MetricsPort: station.Whole("metricsPort"),
            Labels: Texts(station.GetProperty("labels")),
            Model: settings.Text("model") switch
            {
                "DOTNET_ASYNC" => Model.Async,
                "DOTNET_BLOCKING" => Model.Blocking,
                "DOTNET_TASK_RUN" => Model.TaskRun,
                "DOTNET_RESULT" => Model.Result,
                var other => throw new NotSupportedException($"{other} is not a .NET model."),
            },
            MinThreads: settings.Optional("minThreads")?.GetInt32(),
            OnSingleThread: settings.Text("context") == "SINGLE_THREAD",
            ResumeOnContext: settings.Text("continuation") != "ELSEWHERE",
            Routes:
            [
                .. from route in json.GetProperty("routes").EnumerateArray()
                   select new NamedWorkload(route.Text("name"), ReadStep(route.GetProperty("workload"))),
            ],
            Backends:
            [
                .. from backend in Texts(json.GetProperty("addresses"))
                   let limit = limits.Optional(backend.Key) ?? settings.Optional("connections")
                   select new Backend(backend.Key, backend.Value, limit?.GetInt32()),
            ],
            CallTimeout: json.Time("callTimeout"),
            ConnectionWait: settings.OptionalTime("connectionWait"),
            WorkPerMicro: json.GetProperty("workPerMicro").GetDouble());
    }

    public static Dictionary<string, string> Texts(JsonElement json) =>
        json.EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.ToString());

    private static Step ReadStep(JsonElement json) => json.Text("is") switch
    {
        "Call" => new CallStep(json.Text("backend")),
        "Compute" => new ComputeStep(json.Time("duration")),
        "Wait" => new WaitStep(json.Time("duration")),
        "Sequence" => new SequenceStep(json.Steps()),
        "Parallel" => new ParallelStep(json.Steps(), json.Optional("atOnce")?.GetInt32() ?? int.MaxValue),
        "Timeout" => new TimeoutStep(json.Time("after"), json.Text("then") == "CONTINUE", json.Body()),
        "Retry" => new RetryStep(
            json.Whole("attempts"),
            json.Time("backoff"),
            json.GetProperty("growth").GetDouble(),
            json.Text("jitter") == "FULL",
            json.Optional("budget") is { } budget
                ? new RetryBudget(budget.Whole("slot"), budget.GetProperty("share").GetDouble())
                : null,
            json.Body()),
        "Cache" => new CacheStep(
            json.Whole("slot"), json.Time("ttl"), Enum.Parse<Refresh>(json.Text("refresh"), ignoreCase: true), json.Body()),
        "Limit" => new LimitStep(
            json.Whole("slot"),
            json.Whole("max"),
            json.Text("whenFull") == "REJECT" ? TimeSpan.Zero : json.OptionalTime("longestWait") ?? Timeout.InfiniteTimeSpan,
            json.Body()),
        "Detach" => new DetachStep(json.Body()),
        "Maybe" => new MaybeStep(json.Whole("choice"), json.GetProperty("from").GetDouble(), json.GetProperty("share").GetDouble(), json.Body()),
        var other => throw new NotSupportedException($"The .NET models have no step {other}."),
    };

    private static Step Body(this JsonElement json) => ReadStep(json.GetProperty("body"));

    private static Step[] Steps(this JsonElement json) => [.. json.GetProperty("steps").EnumerateArray().Select(ReadStep)];

    private static string Text(this JsonElement json, string name) => json.GetProperty(name).ToString();

    private static int Whole(this JsonElement json, string name) => json.GetProperty(name).GetInt32();

    private static TimeSpan Time(this JsonElement json, string name) => XmlConvert.ToTimeSpan(json.Text(name));

    private static TimeSpan? OptionalTime(this JsonElement json, string name) =>
        json.Optional(name) is null ? null : json.Time(name);

    private static JsonElement? Optional(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
