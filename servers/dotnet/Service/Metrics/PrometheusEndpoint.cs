using System.Net;
using System.Net.Sockets;
using System.Text;

namespace AsyncBench.Service.Metrics;

/// <summary>Serves the meters on a port and a thread of its own, since Kestrel cannot answer while the ThreadPool is starved.</summary>
internal static class PrometheusEndpoint
{
    /// <summary>That of the JVM's endpoint, whose CPU time the runner leaves out.</summary>
    private const string ThreadName = "HTTP-Dispatcher";

    private const int PatienceMillis = 2_000;

    /// <summary>Gives the port, which is any free one if the wanted one is taken.</summary>
    public static int Start(Meters meters, string host, int wantedPort)
    {
        var listener = Listen(IPAddress.Parse(host), wantedPort);
        new Thread(() => Serve(listener, meters)) { Name = ThreadName, IsBackground = true }.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static TcpListener Listen(IPAddress address, int port)
    {
        var listener = new TcpListener(address, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException) when (port != 0)
        {
            return Listen(address, 0);
        }
    }

    private static void Serve(TcpListener listener, Meters meters)
    {
        while (true)
        {
            try
            {
                using var client = listener.AcceptTcpClient();
                client.ReceiveTimeout = client.SendTimeout = PatienceMillis;
                Answer(client.GetStream(), meters);
            }
            catch (Exception failure) when (failure is IOException or SocketException)
            {
                // The scraper left, or there is no descriptor to accept it with. It will come again.
                Thread.Sleep(PatienceMillis / 10);
            }
        }
    }

    private static void Answer(Stream connection, Meters meters)
    {
        using var request = new StreamReader(connection);
        while (!string.IsNullOrEmpty(request.ReadLine()))
        {
            // Every path gets the same page.
        }

        var page = Encoding.UTF8.GetBytes(PrometheusText.Of(meters));
        connection.Write(Encoding.ASCII.GetBytes(
            $"HTTP/1.1 200 OK\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\nContent-Length: {page.Length}\r\nConnection: close\r\n\r\n"));
        connection.Write(page);
    }
}
