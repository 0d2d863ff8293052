namespace AsyncBench.Service.Steps;

/// <summary>Runs steps. One that succeeds yields the bodies of its calls, in the order that they are listed.</summary>
internal interface IInterpreter
{
    /// <summary>Runs a request's workload, starting on the caller's thread.</summary>
    ValueTask<byte[]> ServeAsync(Step step, Scope scope);

    /// <summary>Starts work that goes on beside the caller.</summary>
    Task<byte[]> Start(Step step, Scope scope);
}
