using System.Text.Json;

namespace AsyncBench.Service.Control;

/// <summary>
/// Reads an assignment and then commands, as lines of JSON, just as the Java roles do. It ends when
/// standard input does, so the service cannot outlive its runner.
/// </summary>
internal static class ControlLoop
{
    /// <summary>By this name the runner leaves the thread's CPU time out of the service's.</summary>
    public const string ThreadName = "role-control";

    private static readonly JsonDocumentOptions NestedSteps = new() { MaxDepth = 256 };

    public static int Run()
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
        if (input.ReadLine() is not { } first)
        {
            return 0;
        }

        var assignment = AssignmentReader.Read(JsonElement.Parse(first, NestedSteps));
        var meters = new Meters { Labels = assignment.Labels };
        var server = new Server(assignment, meters);
        var addresses = new { service = server.Start() };
        var metricsPort = PrometheusEndpoint.Start(meters, assignment.Host, assignment.MetricsPort);

        void Answer(object answer) => output.WriteLine("answer:" + JsonSerializer.Serialize(answer));

        Answer(new { @is = "Ready", addresses, metricsPort });
        while (input.ReadLine() is { } line)
        {
            Answer(Obey(JsonElement.Parse(line), server, meters));
        }

        return 0;
    }

    private static object Obey(JsonElement command, Server server, Meters meters)
    {
        switch (command.GetProperty("is").GetString())
        {
            case "Read":
                return new { @is = "Sample", readings = meters.Read() };
            case "TakeCensus":
                server.Runtime.MeasureLiveHeap();
                return new { @is = "Sample", readings = meters.Read() };
            case "OpenWindow":
                return new { @is = "Sample", readings = meters.OpenWindowAndRead() };
            case "Calibrate":
                return new { @is = "Calibration", workPerMicro = Work.Calibrate() };
            case "Hurry":
                server.Hurry();
                break;
            case "BeginLevel":
                server.BeginLevel(command.GetProperty("seed").GetInt64());
                break;
            case "Label":
                meters.Labels = AssignmentReader.Texts(command.GetProperty("labels"));
                break;
            case "RetireThreads":
                // Nothing can end the ThreadPool's threads, so the runner starts a new process where that matters.
                break;
            case var other:
                throw new NotSupportedException($"A service does not take the command {other}.");
        }

        return new { @is = "Done" };
    }
}
