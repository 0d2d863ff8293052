using System.Net;
using Microsoft.AspNetCore.Http.Features;

namespace AsyncBench.Service;

/// <summary>Kestrel, serving an experiment's routes with one model.</summary>
internal sealed class Server
{
    /// <summary>More than any kernel's default, so the kernel's own limit applies, as on the JVM.</summary>
    private const int Backlog = 65_535;

    /// <summary>Given an infinite timeout, Kestrel 10.0.0 closes idle connections within a second.</summary>
    private static readonly TimeSpan Never = TimeSpan.FromDays(365);

    private readonly Assignment assignment;
    private readonly SharedState state;
    private readonly IInterpreter interpreter;
    private readonly Dictionary<string, RouteHandler> routes = [];

    public Server(Assignment assignment, Meters meters)
    {
        this.assignment = assignment;
        var context = assignment.OnSingleThread ? new SingleThreadContext() : null;
        Runtime = new RuntimeMeters(meters, context);
        state = new SharedState(assignment, meters);
        var forks = new Forks(Runtime, meters);
        interpreter = assignment.Model switch
        {
            Model.Async => new AsyncInterpreter(state, (backend, scope) => backend.SendAsync(scope)),
            Model.TaskRun => new AsyncInterpreter(state, (backend, scope) => Task.Run(() => backend.Send(scope), scope.Token)),
            Model.Blocking => new BlockingInterpreter(state, forks, (backend, scope) => backend.Send(scope)),
            // This blocks as Result does, without wrapping a failure in an AggregateException.
            _ => new BlockingInterpreter(state, forks, (backend, scope) => backend.SendAsync(scope).GetAwaiter().GetResult()),
        };
        var inFlight = new Occupancy(meters, "asyncbench.requests.in.flight");
        foreach (var route in assignment.Routes)
        {
            var handler = new RouteHandler(route, interpreter, context, inFlight, meters);
            routes[handler.Path] = handler;
            routes.TryAdd("/", handler);
        }
    }

    public RuntimeMeters Runtime { get; }

    /// <summary>Listens on a free port, and gives its URL.</summary>
    public string Start()
    {
        if (assignment.MinThreads is { } workers)
        {
            SetMinThreads(workers);
        }

        // The empty builder reads no settings from the machine and adds no middleware.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.Backlog = Backlog).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            // No server closes a connection for being idle or slow.
            kestrel.Limits.KeepAliveTimeout = Never;
            kestrel.Limits.RequestHeadersTimeout = Never;
            kestrel.Limits.MinResponseDataRate = null;
            kestrel.Listen(IPAddress.Parse(assignment.Host), 0);
        });
        var app = builder.Build();
        app.Run(Dispatch);
        app.Start();
        state.StartCacheTimers(interpreter);
        return app.Urls.Single();
    }

    public void Hurry() => state.Hurry();

    public void BeginLevel(long seed)
    {
        state.BeginLevel(seed);
        state.StartCacheTimers(interpreter);
    }

    private static void SetMinThreads(int workers)
    {
        ThreadPool.GetMinThreads(out _, out var completionPorts);
        if (!ThreadPool.SetMinThreads(workers, completionPorts))
        {
            throw new InvalidOperationException($"The ThreadPool does not take a minimum of {workers} threads.");
        }
    }

    private Task Dispatch(HttpContext http)
    {
        // As it was sent, since a route's name may hold a slash or be a dot.
        var target = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var path = http.Request.QueryString.HasValue ? target.Split('?')[0] : target;
        if (HttpMethods.IsGet(http.Request.Method) && routes.TryGetValue(path, out var route))
        {
            return route.ServeAsync(http.Response);
        }

        http.Response.StatusCode = StatusCodes.Status404NotFound;
        return Task.CompletedTask;
    }
}
