using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace AsyncBench.Service;

/// <summary>Takes one route's requests to their replies, and meters them. Any thread may call it.</summary>
internal sealed class RouteHandler
{
    private readonly Step workload;
    private readonly bool hasChoices;
    private readonly byte[] heading;
    private readonly IInterpreter interpreter;
    private readonly SingleThreadContext? context;
    private readonly Occupancy inFlight;
    private readonly RouteCounts counts;
    private readonly Dictionary<int, LatencyHistogram> byStatus;

    public RouteHandler(NamedWorkload route, IInterpreter interpreter, SingleThreadContext? context, Occupancy inFlight, Meters meters)
    {
        this.interpreter = interpreter;
        this.context = context;
        this.inFlight = inFlight;
        workload = route.Workload;
        hasChoices = workload.Flatten().Any(step => step is MaybeStep);
        heading = Encoding.UTF8.GetBytes(route.Name + "\n");
        Path = "/" + string.Concat(Encoding.UTF8.GetBytes(route.Name).Select(Escaped));
        counts = new RouteCounts(route.Name, meters);
        byStatus = StepFailure.Statuses.Prepend(StatusCodes.Status200OK).ToDictionary(
            status => status, status => meters.Timer("http.server.requests", ("status", $"{status}"), ("uri", Path)));
    }

    /// <summary>Spelt as the generator sends it.</summary>
    public string Path { get; }

    /// <summary>A blocking model has done its work by the first await, and only the reply is written asynchronously, as in MVC.</summary>
    public async Task ServeAsync(HttpResponse response)
    {
        var start = Stopwatch.GetTimestamp();
        inFlight.Enter();
        var tally = counts.Current;
        var scope = Scope.Unlimited(tally, hasChoices ? DrawOf(response.HttpContext.Request) : 0);
        byte[] body = [];
        try
        {
            var yielded = context is null ? await interpreter.ServeAsync(workload, scope) : await ServeOn(context, scope);
            body = [.. heading, .. yielded];
        }
        catch (Exception failure)
        {
            response.StatusCode = StepFailure.StatusOf(failure);
        }

        // Counted first, so a client that has its reply finds it in the meters.
        byStatus[response.StatusCode].Record(Stopwatch.GetElapsedTime(start));
        tally.CountRequest();
        inFlight.Leave();
        response.ContentType = "text/plain";
        response.ContentLength = body.Length;
        await response.BodyWriter.WriteAsync(body);
    }

    private Task<byte[]> ServeOn(SingleThreadContext thread, Scope scope) =>
        thread.Run(async () => await interpreter.ServeAsync(workload, scope));

    /// <summary>A request that does not come from the generator has none, and is given one at random.</summary>
    private static long DrawOf(HttpRequest request) =>
        long.TryParse(request.Query["draw"], CultureInfo.InvariantCulture, out var draw) ? draw : RandomNumberGenerator.GetInt32(int.MaxValue);

    private static string Escaped(byte part) =>
        char.IsAsciiLetterOrDigit((char)part) || (char)part is '-' or '_' or '*' ? $"{(char)part}" : $"%{part:X2}";
}
