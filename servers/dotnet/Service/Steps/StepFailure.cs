namespace AsyncBench.Service.Steps;

/// <summary>A guard refused the work.</summary>
internal sealed class RefusedException : Exception;

/// <summary>The backend answered with an error.</summary>
internal sealed class BackendErrorException : Exception;

/// <summary>The status that each failure gives a request. They are those of the JVM's models.</summary>
internal static class StepFailure
{
    public static readonly int[] Statuses = [500, 502, 503, 504];

    public static int StatusOf(Exception failure)
    {
        switch (failure)
        {
            case BackendErrorException or HttpRequestException:
                return StatusCodes.Status502BadGateway;
            case RefusedException:
                return StatusCodes.Status503ServiceUnavailable;
            case OperationCanceledException:
                return StatusCodes.Status504GatewayTimeout;
            default:
                Console.Error.WriteLine($"A step failed unexpectedly: {failure}");
                return StatusCodes.Status500InternalServerError;
        }
    }
}
