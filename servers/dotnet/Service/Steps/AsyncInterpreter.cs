using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>Awaits every wait. Each method has a twin in <see cref="BlockingInterpreter"/>.</summary>
internal sealed class AsyncInterpreter(SharedState state, Func<BackendClient, Scope, Task<byte[]?>> send) : IInterpreter
{
    public ValueTask<byte[]> ServeAsync(Step step, Scope scope) => RunAsync(step, scope);

    /// <summary>A plain call of an async method, which runs here until it first suspends.</summary>
    public async Task<byte[]> Start(Step step, Scope scope) => await RunAsync(step, scope);

    private ValueTask<byte[]> RunAsync(Step step, Scope scope)
    {
        scope.ThrowIfCancelled();
        return step switch
        {
            CallStep call => CallAsync(call, scope),
            ComputeStep compute => new(state.Pace.Compute(compute.Duration)),
            WaitStep wait => WaitAsync(wait, scope),
            SequenceStep sequence => SequenceAsync(sequence, scope),
            ParallelStep parallel => ParallelAsync(parallel, scope),
            TimeoutStep timeout => TimeoutAsync(timeout, scope),
            RetryStep retry => RetryAsync(retry, scope),
            CacheStep cache => new(state.Caches[cache.Slot].Get(this).WaitAsync(scope.Token)),
            LimitStep limit => LimitAsync(limit, scope),
            DetachStep detach => new(state.Detach(() => Start(detach.Body, scope.Detached()))),
            MaybeStep maybe => maybe.RunsFor(scope.Draw) ? RunAsync(maybe.Body, scope) : ValueTask.FromResult<byte[]>([]),
            _ => throw new UnreachableException(),
        };
    }

    private async ValueTask<byte[]> CallAsync(CallStep call, Scope scope)
    {
        var backend = state.Backends[call.Backend];
        using var metered = backend.Meters.Begin();
        using var connection = await backend.Connections.EnterAsync(backend.ConnectionWait, scope.Token);
        return metered.Answered(await send(backend, scope));
    }

    private async ValueTask<byte[]> WaitAsync(WaitStep wait, Scope scope)
    {
        await state.Pace.DelayAsync(wait.Duration, scope.Token);
        return [];
    }

    private async ValueTask<byte[]> SequenceAsync(SequenceStep sequence, Scope scope)
    {
        var parts = new byte[sequence.Children.Length][];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = await RunAsync(sequence.Children[i], scope);
        }

        return Yields.Join(parts);
    }

    private async ValueTask<byte[]> ParallelAsync(ParallelStep parallel, Scope scope)
    {
        using var branches = new Branches(parallel, scope);
        await Task.WhenAll(branches.Lanes.Select(first => LaneAsync(first, branches)));
        return branches.Join();
    }

    private async Task LaneAsync(int branch, Branches branches)
    {
        try
        {
            while (branch < branches.Steps.Length)
            {
                branch = branches.Ended(branch, await RunAsync(branches.Steps[branch], branches.Scope));
            }
        }
        catch (Exception failure)
        {
            branches.Fail(failure);
        }
    }

    private async ValueTask<byte[]> TimeoutAsync(TimeoutStep timeout, Scope scope)
    {
        using var limit = new TimeLimit(timeout, scope);
        try
        {
            return limit.InTime(await RunAsync(timeout.Body, limit.Scope));
        }
        catch (Exception) when (limit.Scope.IsCancelled)
        {
            return limit.Expire();
        }
    }

    private async ValueTask<byte[]> RetryAsync(RetryStep retry, Scope scope)
    {
        state.Retries.Earn(retry);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await RunAsync(retry.Body, scope);
            }
            catch (Exception) when (state.Retries.AllowAfter(retry, attempt, scope))
            {
                await state.Pace.DelayAsync(state.Retries.PauseAfter(retry, attempt), scope.Token);
            }
        }
    }

    private async ValueTask<byte[]> LimitAsync(LimitStep limit, Scope scope)
    {
        using var place = await state.Limits[limit.Slot].EnterAsync(limit.LongestWait, scope.Token);
        return await RunAsync(limit.Body, scope);
    }
}
