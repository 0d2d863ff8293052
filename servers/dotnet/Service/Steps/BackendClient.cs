using System.Net.Sockets;

namespace AsyncBench.Service.Steps;

/// <summary>One backend, through one long-lived <see cref="HttpClient"/>. Any thread may call it.</summary>
internal sealed class BackendClient : IDisposable
{
    private readonly HttpClient http;
    private readonly Uri url;
    private readonly bool resumeOnContext;
    private readonly Counter osRefusals;

    public BackendClient(Backend backend, Assignment assignment, Meters meters)
    {
        url = new Uri(backend.Url + "/");
        resumeOnContext = assignment.ResumeOnContext;
        osRefusals = meters.OsRefusals();
        ConnectionWait = assignment.ConnectionWait ?? assignment.CallTimeout;
        // Calls queue here and not in the handler, so that the queue can be read and its wait limited.
        Connections = new Permits(
            backend.Connections is { } most ? new SemaphoreSlim(most) : null,
            assignment.ConnectionWait is null ? () => new OperationCanceledException() : meters.Refusal("connection_wait"));
        Meters = new CallMeters(backend.Name, Connections, meters);
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            ActivityHeadersPropagator = null,
            PooledConnectionIdleTimeout = Timeout.InfiniteTimeSpan,
            MaxConnectionsPerServer = backend.Connections ?? int.MaxValue,
            PlaintextStreamFilter = (connection, _) =>
            {
                Meters.Opened(((NetworkStream)connection.PlaintextStream).Socket);
                return ValueTask.FromResult(connection.PlaintextStream);
            },
        };
        http = new HttpClient(handler) { Timeout = assignment.CallTimeout };
    }

    public Permits Connections { get; }

    public TimeSpan ConnectionWait { get; }

    public CallMeters Meters { get; }

    /// <summary>Gives the body of a good reply, and null for an error.</summary>
    public byte[]? Send(Scope scope)
    {
        using var request = NewRequest(scope);
        try
        {
            using var response = http.Send(request, scope.Token);
            return BodyOf(response);
        }
        catch (HttpRequestException failure)
        {
            CountIfRefusedByOs(failure);
            throw;
        }
    }

    /// <inheritdoc cref="Send"/>
    public async Task<byte[]?> SendAsync(Scope scope)
    {
        using var request = NewRequest(scope);
        try
        {
            using var response = await http.SendAsync(request, scope.Token).ConfigureAwait(resumeOnContext);
            return BodyOf(response);
        }
        catch (HttpRequestException failure)
        {
            CountIfRefusedByOs(failure);
            throw;
        }
    }

    public void Dispose() => http.Dispose();

    /// <summary>The client has buffered the body, so reading it waits for nothing.</summary>
    private static byte[]? BodyOf(HttpResponseMessage response)
    {
        if (!response.IsSuccessStatusCode)
        {
            return null;
        }

        var stream = response.Content.ReadAsStream();
        var body = new byte[stream.Length];
        stream.ReadExactly(body);
        return body;
    }

    /// <summary>The handler silently repeats a request whose connection closes, unless it has content.</summary>
    private HttpRequestMessage NewRequest(Scope scope)
    {
        scope.Tally?.CountCall();
        return new HttpRequestMessage(HttpMethod.Get, url) { Content = new ByteArrayContent([]) };
    }

    private void CountIfRefusedByOs(HttpRequestException failure)
    {
        if (failure.InnerException is SocketException { SocketErrorCode: SocketError.TooManyOpenSockets or SocketError.AddressNotAvailable })
        {
            osRefusals.Increment();
        }
    }
}
